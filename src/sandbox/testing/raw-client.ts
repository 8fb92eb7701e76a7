import { once } from 'node:events'
import { decode, encode } from '@msgpack/msgpack'
import { onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { Action, type WireFormat } from '../../shared/protocol.ts'
import type { Sandbox } from '../server.ts'
import type { ServerFrame } from '../wire/frame.ts'
import { Inbox } from './inbox.ts'

type ItemField = 'messages' | 'presence' | 'annotations'

export type SeenFrame = Omit<ServerFrame, ItemField> & Partial<Record<ItemField, Record<string, unknown>[]>>

/** A WebSocket to the sandbox that sends and shows frames as they are. */
export class RawClient {
  readonly socket: WebSocket
  readonly frames = new Inbox<SeenFrame>()
  /** Resolves to the WebSocket close code. */
  readonly closed: Promise<number>
  /** The server's first frame. */
  greeting!: SeenFrame
  readonly #format: WireFormat

  static async connect(sandbox: Sandbox, format: WireFormat, params: Record<string, string>): Promise<RawClient> {
    const query = new URLSearchParams({ key: sandbox.key, format, v: '6', ...params })
    const client = new RawClient(new WebSocket(`ws://${sandbox.endpoint}:${sandbox.port}/?${query}`), format)
    onTestFinished(() => client.socket.terminate())
    await once(client.socket, 'open')
    client.greeting = await client.frames.next()
    return client
  }

  constructor(socket: WebSocket, format: WireFormat) {
    this.socket = socket
    this.#format = format
    this.closed = new Promise((resolve) => socket.once('close', resolve))
    socket.on('error', () => {})
    socket.on('message', (bytes: Buffer, isBinary) => {
      this.frames.push(isBinary ? decode(bytes) : JSON.parse(bytes.toString()))
    })
  }

  get connectionKey(): string {
    return String(this.greeting.connectionDetails!.connectionKey)
  }

  send(frame: unknown): void {
    this.socket.send(this.#format === 'json' ? JSON.stringify(frame) : encode(frame, { maxDepth: 1000 }))
  }

  /** Sends `frame` and returns the next frame to arrive. */
  ask(frame: unknown): Promise<SeenFrame> {
    this.send(frame)
    return this.frames.next()
  }

  attach(channel: string, fields: object = {}): Promise<SeenFrame> {
    return this.ask({ action: Action.ATTACH, channel, ...fields })
  }

  publish(channel: string, msgSerial: number, messages: unknown): Promise<SeenFrame> {
    return this.ask({ action: Action.MESSAGE, channel, msgSerial, messages })
  }
}
