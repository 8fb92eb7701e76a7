import type { Duplex } from 'node:stream'
import type { WebSocket } from 'ws'
import { Action, type WireFormat } from '../../shared/protocol.ts'
import type { Limits } from '../limits.ts'
import { Broadcast, encode } from '../wire/codec.ts'
import type { ServerFrame } from '../wire/frame.ts'

const NORMAL_CLOSURE = 1000

/** Something with frames to send when the socket has room. */
export interface Backlog {
  /** Sends at most one frame, and says whether to call again. */
  sendNext(): boolean
}

export interface Receiver {
  onData(bytes: Buffer): void
  onClose(): void
}

export interface TransportOptions {
  format: WireFormat
  /** Whether the client needs HEARTBEAT frames, being unable to see WebSocket pings (RTN23b). */
  heartbeats: boolean
  limits: Limits
}

/** One WebSocket, with its format, keep-alive and flow control. */
export class Transport {
  readonly format: WireFormat
  readonly #socket: WebSocket
  readonly #stream: Duplex
  readonly #limits: Limits
  readonly #idleTimer: NodeJS.Timeout
  readonly #backlogs = new Set<Backlog>()
  #corked = false

  /** `stream` is the TCP connection under `socket`. */
  constructor(socket: WebSocket, stream: Duplex, { format, heartbeats, limits }: TransportOptions) {
    this.format = format
    this.#socket = socket
    this.#stream = stream
    this.#limits = limits
    const keepAlive = heartbeats ? () => this.send({ action: Action.HEARTBEAT }) : () => socket.ping()
    this.#idleTimer = setInterval(keepAlive, limits.maxIdleInterval)
    socket.once('close', () => clearInterval(this.#idleTimer))
    // `ws` answers each ping by itself, and those pongs can pile up too.
    socket.on('ping', () => this.#dropIfOverfull())
    stream.on('drain', () => this.#sendBacklogs())
  }

  get #open(): boolean {
    return this.#socket.readyState === this.#socket.OPEN
  }

  get hasRoom(): boolean {
    return this.#open && this.#stream.writableLength < this.#limits.congestionBytes
  }

  listen(receiver: Receiver): void {
    this.#socket.on('message', (bytes: Buffer) => {
      // `ws` goes on to emit what it had already read when the socket was closed.
      if (this.#open) receiver.onData(bytes)
    })
    this.#socket.once('close', () => receiver.onClose())
  }

  send(frame: ServerFrame | Broadcast): void {
    this.#dropIfOverfull()
    if (!this.#open) return
    this.#corkForThisTick()
    const bytes = frame instanceof Broadcast ? frame.bytes(this.format) : encode(frame, this.format)
    this.#socket.send(bytes, { binary: this.format === 'msgpack' })
  }

  /** Works through `backlog` as fast as the client reads. */
  schedule(backlog: Backlog): void {
    this.#backlogs.add(backlog)
    this.#sendBacklogs()
  }

  cancel(backlog: Backlog): void {
    this.#backlogs.delete(backlog)
  }

  close(lastFrame: ServerFrame): void {
    this.send(lastFrame)
    this.#socket.close(NORMAL_CLOSURE)
  }

  drop(): void {
    this.#socket.terminate()
  }

  #dropIfOverfull(): void {
    if (this.#stream.writableLength > this.#limits.maxUnsentBytes) this.drop()
  }

  /** Each backlog sends a frame and goes to the back, so that a busy channel cannot starve a quiet one. */
  #sendBacklogs(): void {
    for (const backlog of this.#backlogs) {
      if (!this.hasRoom) return
      this.#backlogs.delete(backlog)
      if (backlog.sendNext()) this.#backlogs.add(backlog)
    }
  }

  /** Gathers a tick's frames into one system call, which is most of the cost of a fan-out. */
  #corkForThisTick(): void {
    if (this.#corked) return
    this.#corked = true
    this.#stream.cork()
    this.#idleTimer.refresh()
    process.nextTick(() => {
      this.#corked = false
      this.#stream.uncork()
    })
  }
}
