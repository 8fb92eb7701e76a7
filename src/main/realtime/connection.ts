import * as Ably from 'ably'
import type { Item } from '../../core/codec/item.ts'
import type { JsonObject } from '../../core/codec/json.ts'
import { itemsOfFrame } from '../../core/formats/frame.ts'
import { redactFrame, redactParams, redactText } from '../../core/formats/redact.ts'
import type { AblyErrorInfo, StateChange } from '../../shared/captures.ts'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { describeReason } from '../../shared/text.ts'
import { clientOptions, type ConnectionSettings } from './client-options.ts'
import type { FrameBody } from './frame-entry.ts'
import { frameTap, type Direction } from './frame-tap.ts'

/** Hears everything that happens on a connection, in order, with secrets removed. */
export interface ConnectionObserver {
  /** `items` are those of a received frame. */
  frame(body: FrameBody, items: Item[]): void
  /** Without a channel, the change is the connection's. */
  state(change: StateChange, channel?: string): void
}

export interface AttachOptions {
  rewind?: string | undefined
}

const CLOSE_PATIENCE_MS = 2000

/** The real Ably client, observed. It only ever attaches: it publishes nothing and enters no presence set. */
export class Connection {
  readonly client: Ably.Realtime
  readonly #observer: ConnectionObserver
  readonly #secrets: string[]
  readonly #channels = new Map<string, Ably.RealtimeChannel>()

  constructor(settings: ConnectionSettings, observer: ConnectionObserver) {
    this.#observer = observer
    this.#secrets = [settings.apiKey, encodeURIComponent(settings.apiKey)]
    const plugins = frameTap(settings.format, {
      socketOpening: (url, params) =>
        observer.frame({ direction: 'out', socket: { url, params: redactParams(params) } }, []),
      frame: (direction, frame, size) => this.#onFrame(direction, frame, size),
    })
    this.client = new Ably.Realtime({ ...clientOptions(settings), plugins })
    this.client.connection.on(({ previous, current, reason, retryIn }) => {
      const connectionId = current === 'connected' ? this.client.connection.id : undefined
      observer.state({ previous, current, reason: this.reasonOf(reason), retryIn, connectionId })
    })
  }

  async attach(name: string, { rewind }: AttachOptions = {}): Promise<void> {
    const known = this.#channels.get(name)
    if (known?.state === 'attached' || known?.state === 'attaching') return void (await this.#attached(known))
    // Options are fixed when a channel is made, so each attach makes its own.
    if (known?.state === 'detaching') await known.detach().catch(() => {})
    if (known && known.state !== 'suspended') this.client.channels.release(name)
    const channel = this.client.channels.get(
      name,
      known?.state !== 'suspended' && rewind ? { params: { rewind } } : undefined,
    )
    if (channel !== known) {
      this.#channels.set(name, channel)
      channel.on(({ previous, current, reason, resumed }) => {
        const change = { previous, current, reason: this.reasonOf(reason), ...(current === 'attached' && { resumed }) }
        this.#observer.state(change, name)
      })
    }
    await this.#attached(channel)
  }

  async detach(name: string): Promise<void> {
    const channel = this.#channels.get(name)
    if (!channel || channel.state === 'failed') return
    await channel.detach().catch((error: unknown) => {
      throw this.failure(`Cannot detach from ${name}`, error)
    })
  }

  /** Closes politely, but does not wait long for a server that has gone quiet. */
  async close(): Promise<void> {
    const { connection } = this.client
    if (connection.state === 'closed' || connection.state === 'failed') return
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_PATIENCE_MS)
      connection.once('closed', () => {
        clearTimeout(timer)
        resolve()
      })
      connection.close()
    })
  }

  reasonOf(error: unknown): AblyErrorInfo | undefined {
    if (!error) return undefined
    const { message = messageOf(error), code, statusCode } = error as Partial<AblyErrorInfo>
    return {
      message: redactText(String(message), this.#secrets),
      ...(code && { code }),
      ...(statusCode && { statusCode }),
    }
  }

  failure(what: string, error: unknown): ScopeError {
    return new ScopeError(
      'connection',
      `${what}: ${describeReason(this.reasonOf(error) ?? { message: 'no reason was given' })}.`,
    )
  }

  #attached(channel: Ably.RealtimeChannel): Promise<unknown> {
    return channel.attach().catch((error: unknown) => {
      throw this.failure(`Cannot attach to ${channel.name}`, error)
    })
  }

  #onFrame(direction: Direction, frame: JsonObject | undefined, size: number): void {
    if (frame) redactFrame(frame, this.#secrets)
    this.#observer.frame({ direction, size, frame }, frame && direction === 'in' ? itemsOfFrame(frame) : [])
  }
}
