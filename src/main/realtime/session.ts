import type { Item } from '../../core/codec/item.ts'
import type { StateChange } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { ChannelState } from '../../shared/protocol.ts'
import type { LiveChannel, SessionStatus } from '../../shared/sessions.ts'
import type { Capture } from '../capture/capture-host.ts'
import { Recorder } from '../capture/recorder.ts'
import type { ConnectionSettings } from './client-options.ts'
import { Connection, type AttachOptions } from './connection.ts'
import { RateMeter } from './rate-meter.ts'
import { recordingObserver } from './recording.ts'

const PING_MS = 5000

export type SessionIdentity = Pick<SessionStatus, 'profile' | 'name' | 'colour' | 'readOnly' | 'capture'>

export interface SessionEvents {
  changed(): void
  grew(): void
}

interface WatchedChannel extends Omit<LiveChannel, 'name' | 'rates'> {
  meter: RateMeter
  /** False once the operator has detached it, so that connecting again leaves it alone. */
  wanted: boolean
}

/** One profile's connection as the console runs it: recorded, measured, and able to close and connect again. */
export class Session {
  readonly identity: SessionIdentity
  readonly #connection: Connection
  readonly #recorder: Recorder
  readonly #events: SessionEvents
  readonly #channels = new Map<string, WatchedChannel>()
  readonly #pinger: NodeJS.Timeout
  #link: Pick<SessionStatus, 'reason' | 'retryAt' | 'connectionId' | 'latency'> = {}
  #ended = false

  constructor(identity: SessionIdentity, settings: ConnectionSettings, capture: Capture, events: SessionEvents) {
    this.identity = identity
    this.#events = events
    this.#recorder = new Recorder(capture, events.grew)
    const recording = recordingObserver(this.#recorder)
    this.#connection = new Connection(settings, {
      frame: (body, items) => {
        if (this.#ended) return
        recording.frame(body, items)
        this.#count(items)
      },
      state: (change, channel) => {
        if (this.#ended) return
        recording.state(change, channel)
        this.#onState(change, channel)
      },
    })
    this.#pinger = setInterval(() => void this.#ping(), PING_MS)
  }

  status(): SessionStatus {
    return {
      ...this.identity,
      ...this.#link,
      state: this.#connection.client.connection.state,
      channels: [...this.#channels].map(([name, { state, reason, meter }]) => ({
        name,
        state,
        reason,
        rates: meter.read(),
      })),
      recordingError: this.#recorder.error,
      unrecorded: this.#recorder.lost,
    }
  }

  connect(): void {
    const { connection } = this.#connection.client
    // The SDK attaches again by itself after an interruption, but not after a close or a failure.
    const afresh = ['closing', 'closed', 'failed'].includes(connection.state)
    connection.connect()
    if (!afresh) return
    for (const [name, { wanted }] of this.#channels) if (wanted) this.#attachInBackground(name, {})
  }

  close(): Promise<void> {
    return this.#connection.close()
  }

  async reconnect(): Promise<void> {
    if (this.#connection.client.connection.state === 'connected') await this.close()
    this.connect()
  }

  /** Returns at once. How the attach goes shows in the channel's state, which outlasts any one request. */
  attach(name: string, options: AttachOptions): void {
    const { state } = this.#connection.client.connection
    if (['closing', 'closed', 'failed', 'suspended'].includes(state)) {
      throw new ScopeError('connection', `Cannot attach while the connection is ${state}. Connect first.`)
    }
    this.#watched(name).wanted = true
    this.#attachInBackground(name, options)
  }

  async detach(name: string): Promise<void> {
    const channel = this.#channels.get(name)
    if (channel) channel.wanted = false
    await this.#connection.detach(name)
  }

  async end(): Promise<void> {
    clearInterval(this.#pinger)
    await this.close()
    this.#ended = true
    await this.#recorder.flush()
  }

  #attachInBackground(name: string, options: AttachOptions): void {
    this.#connection.attach(name, options).catch((error: unknown) => {
      this.#watched(name).reason ??= this.#connection.reasonOf(error)
      this.#events.changed()
    })
  }

  #watched(name: string): WatchedChannel {
    const channel = this.#channels.get(name) ?? { state: 'initialized', meter: new RateMeter(), wanted: false }
    this.#channels.set(name, channel)
    return channel
  }

  #count(items: Item[]): void {
    const [first] = items
    if (first?.kind === 'message' && first.channel) this.#channels.get(first.channel)?.meter.add(items.length)
  }

  #onState({ current, reason, retryIn, connectionId }: StateChange, channel: string | undefined): void {
    if (channel === undefined) {
      this.#link = { reason, connectionId, retryAt: retryIn ? Date.now() + retryIn : undefined }
      if (current === 'connected') void this.#ping()
    } else {
      Object.assign(this.#watched(channel), { state: current as ChannelState, reason })
    }
    this.#events.changed()
  }

  async #ping(): Promise<void> {
    const { connection } = this.#connection.client
    if (connection.state !== 'connected') return
    const at = Date.now()
    const started = performance.now()
    // The SDK's own figure is in whole milliseconds, which is 0 on a near server.
    const ms = await connection.ping().then(
      () => Math.round((performance.now() - started) * 10) / 10,
      () => null,
    )
    if (this.#ended || connection.state !== 'connected') return
    this.#link.latency = ms ?? undefined
    this.#recorder.add({ kind: 'latency', at, body: JSON.stringify({ ms }) })
    this.#events.changed()
  }
}
