import * as Ably from 'ably'
import { isObject, parseExact, type JsonObject } from '../../core/codec/json.ts'
import { parseMsgpack, toMsgpack } from '../../core/codec/msgpack.ts'
import { Action, type WireFormat } from '../../shared/protocol.ts'

export type Direction = 'in' | 'out'

export interface FrameListener {
  socketOpening(url: string, params: JsonObject): void
  /** `frame` is the listener's own copy; undefined when the bytes were not a frame at all. */
  frame(direction: Direction, frame: JsonObject | undefined, size: number): void
}

type SocketData = string | Uint8Array | ArrayBuffer

// The SDK has no public hook for frames. These are the internals used instead; frame-tap.test.ts guards them.
interface Socket {
  send(data: SocketData): void
}
interface Transport {
  createWebSocket(url: string, params: JsonObject): Socket
  onWsData(data: SocketData): void
}
interface RealtimeInternals {
  ConnectionManager: { supportedTransports(more: object): { web_socket: new (...args: never[]) => Transport } }
}

function parseFrame(data: SocketData, format: WireFormat): { frame: JsonObject | undefined; size: number } {
  const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : data
  const size = typeof bytes === 'string' ? Buffer.byteLength(bytes) : bytes.length
  try {
    const { value } =
      format === 'msgpack' && typeof bytes !== 'string'
        ? parseMsgpack(bytes)
        : parseExact(typeof bytes === 'string' ? bytes : Buffer.from(bytes).toString())
    return { frame: isObject(value) ? value : undefined, size }
  } catch {
    return { frame: undefined, size }
  }
}

/**
 * All the SDK needs of a MESSAGE frame is its place in the channel, to resume from. Keeping payloads from it saves
 * decoding each twice, and an error for each that it has no key for.
 */
function withoutPayloads({ action, channel, channelSerial }: JsonObject, format: WireFormat): SocketData {
  const hollow = { action, channel, channelSerial, messages: [{}] }
  return format === 'json' ? JSON.stringify(hollow) : Buffer.from(toMsgpack(hollow))
}

/** Client plugins that show `listener` every frame, exactly as it crossed the socket. */
export function frameTap(format: WireFormat, listener: FrameListener): Ably.CorePlugins {
  const { ConnectionManager } = Ably.Realtime as unknown as RealtimeInternals

  class WebSocketTransport extends ConnectionManager.supportedTransports({}).web_socket {
    override createWebSocket(url: string, params: JsonObject): Socket {
      listener.socketOpening(url, params)
      const socket = super.createWebSocket(url, params)
      const send = socket.send.bind(socket)
      socket.send = (data) => {
        send(data)
        const { frame, size } = parseFrame(data, format)
        listener.frame('out', frame, size)
      }
      return socket
    }

    override onWsData(data: SocketData): void {
      const { frame, size } = parseFrame(data, format)
      const forSdk = frame?.action === Action.MESSAGE ? withoutPayloads(frame, format) : data
      listener.frame('in', frame, size)
      super.onWsData(forSdk)
    }
  }

  return { WebSocketTransport } as Ably.CorePlugins
}
