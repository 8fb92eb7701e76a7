import * as Ably from 'ably'
import { asBuffer } from '../../core/codec/base64.ts'
import { isObject, parseExact, type JsonObject } from '../../core/codec/json.ts'
import { parseMsgpack, toMsgpack } from '../../core/codec/msgpack.ts'
import type { WireFormat } from '../../shared/protocol.ts'

export interface StandIn {
  frame: JsonObject
  /** It says only how far its channel has got, so a later one can take its place. */
  onlyPosition: boolean
}

/** Each `frame` is the listener's own copy; undefined when the bytes were not a frame at all. */
export interface FrameListener {
  socketOpening(url: string, params: JsonObject): void
  sent(frame: JsonObject | undefined, size: number): void
  /** May give a frame for the SDK to be shown in place of the real one. */
  received(frame: JsonObject | undefined, size: number): StandIn | undefined
  backlog?(): Promise<void> | undefined
}

export interface FrameTap {
  plugins: Ably.CorePlugins
  /** Cuts the socket without a word to the server, which then keeps the connection's state for a resume. */
  sever(): void
}

type SocketData = string | Uint8Array | ArrayBuffer

// The SDK has no public hook for frames. These are the internals used instead; frame-tap.test.ts guards them.
interface Socket {
  send(data: SocketData): void
  terminate(): void
  readonly isPaused: boolean
  pause(): void
  resume(): void
}
interface Transport {
  createWebSocket(url: string, params: JsonObject): Socket
  onWsData(data: SocketData): void
}
interface RealtimeInternals {
  ConnectionManager: { supportedTransports(more: object): { web_socket: new (...args: never[]) => Transport } }
}

function parseFrame(data: SocketData, format: WireFormat): [frame: JsonObject | undefined, size: number] {
  const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : data
  const size = typeof bytes === 'string' ? Buffer.byteLength(bytes) : bytes.length
  try {
    const { value } =
      format === 'msgpack' && typeof bytes !== 'string'
        ? parseMsgpack(bytes)
        : parseExact(typeof bytes === 'string' ? bytes : asBuffer(bytes).toString())
    return [isObject(value) ? value : undefined, size]
  } catch {
    return [undefined, size]
  }
}

const serialise = (frame: JsonObject, format: WireFormat): SocketData =>
  format === 'json' ? JSON.stringify(frame) : Buffer.from(toMsgpack(frame))

function waitFor(backlog: Promise<void> | undefined, socket: Socket): void {
  if (!backlog) return
  socket.pause()
  void backlog.then(() => socket.resume())
}

/** Shows `listener` every frame of a client, exactly as it crossed the socket. */
export function frameTap(format: WireFormat, listener: FrameListener): FrameTap {
  const { ConnectionManager } = Ably.Realtime as unknown as RealtimeInternals
  let current: Socket | undefined

  class WebSocketTransport extends ConnectionManager.supportedTransports({}).web_socket {
    readonly #positions = new Map<unknown, JsonObject>()

    override createWebSocket(url: string, params: JsonObject): Socket {
      listener.socketOpening(url, params)
      const socket = super.createWebSocket(url, params)
      const send = socket.send.bind(socket)
      socket.send = (data) => {
        send(data)
        listener.sent(...parseFrame(data, format))
      }
      return (current = socket)
    }

    override onWsData(data: SocketData): void {
      const standIn = listener.received(...parseFrame(data, format))
      if (current && !current.isPaused) waitFor(listener.backlog?.(), current)
      if (standIn?.onlyPosition) {
        if (this.#positions.size === 0) queueMicrotask(() => this.#showPositions())
        this.#positions.set(standIn.frame.channel, standIn.frame)
        return
      }
      this.#showPositions()
      super.onWsData(standIn ? serialise(standIn.frame, format) : data)
    }

    /** One read of the socket may hold hundreds of frames, and the SDK needs only each channel's last. */
    #showPositions(): void {
      const frames = [...this.#positions.values()]
      this.#positions.clear()
      for (const frame of frames) super.onWsData(serialise(frame, format))
    }
  }

  return {
    plugins: { WebSocketTransport } as Ably.CorePlugins,
    sever() {
      if (!current) return
      current.send = () => {}
      current.terminate()
    },
  }
}
