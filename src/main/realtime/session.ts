import type { StateChange } from '../../shared/captures.ts'
import type { AttachOptions } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { ChannelState } from '../../shared/protocol.ts'
import type { SessionStatus } from '../../shared/sessions.ts'
import type { Capture } from '../capture/capture-host.ts'
import { Recorder, type Rollover } from '../capture/recorder.ts'
import { nameToAttach } from './attachments.ts'
import type { ConnectionSettings } from './client-options.ts'
import { Connection } from './connection.ts'
import type { ConnectionObserver } from './observer.ts'
import { Publisher, readOnlyError } from './publisher.ts'
import { RATE_SPAN_MS } from './rate-meter.ts'
import { recordingObserver } from './recording.ts'
import { WatchedChannel } from './watched-channel.ts'

const PING_MS = 5000
/** A timer this late means that the machine was asleep. */
const SLEEP_MS = 4 * PING_MS

export type SessionLabel = Pick<SessionStatus, 'profile' | 'name' | 'colour' | 'readOnly' | 'capture'>

export interface SessionEvents {
  changed(): void
  grew(reshaped: boolean): void
  /** What a later run would need to recover the session has changed. */
  moved(): void
}

export interface SessionSetup {
  label: SessionLabel
  settings: ConnectionSettings
  capture: Capture
  events: SessionEvents
  rollover?: Rollover
  recover?: string | undefined
}

/** A rewind belongs to the first attach. Asked for again, it would deliver the same messages twice. */
const withoutRewind = ({ rewind: _rewind, rewindLimit: _limit, ...options }: AttachOptions): AttachOptions => options

/** One profile's connection as the console runs it: recorded, measured, and able to close and connect again. */
export class Session {
  readonly label: SessionLabel
  readonly connection: Connection
  readonly publisher: Publisher
  readonly recorder: Recorder
  recoveryError: string | undefined
  readonly #events: SessionEvents
  readonly #channels = new Map<string, WatchedChannel>()
  readonly #pinger: NodeJS.Timeout
  #link: Pick<SessionStatus, 'reason' | 'retryAt' | 'connectionId' | 'latency'> = {}
  #lastTick = Date.now()
  #busyUntil = 0
  #ended = false

  constructor({ label, settings, capture, events, rollover, recover }: SessionSetup) {
    this.label = label
    this.#events = events
    this.recorder = new Recorder(capture, {
      rollover,
      written: (batch) => events.grew(batch.some(({ kind }) => kind === 'change')),
    })
    this.connection = new Connection(settings, this.#observer(), recover)
    this.publisher = new Publisher(this.connection, () => {
      if (label.readOnly) throw readOnlyError(label.name)
    })
    this.#pinger = setInterval(() => this.#tick(), PING_MS)
  }

  get capture(): Capture {
    return this.recorder.capture
  }

  status(): SessionStatus {
    const { connection, publisher, recorder, recoveryError } = this
    const channels = [...this.#channels].map(([name, channel]) => ({
      name,
      ...channel.status(),
      modes: channel.state === 'attached' ? connection.channels.get(name)?.modes : undefined,
      entered: publisher.enteredOn(name),
    }))
    const recording = { recordingError: recorder.error, unrecorded: recorder.lost, recoveryError }
    return {
      ...this.label,
      ...this.#link,
      ...recording,
      state: connection.state,
      identity: connection.identity(),
      channels,
      busy: Date.now() < this.#busyUntil,
    }
  }

  /** The channels that the operator has attached and not detached. */
  wanted(): { name: string; options: AttachOptions }[] {
    return [...this.#channels].flatMap(([name, { wanted, options }]) =>
      wanted ? { name, options: withoutRewind(options) } : [],
    )
  }

  connect(): void {
    // The SDK attaches again by itself after an interruption, but not after a close or a failure.
    const afresh = ['closing', 'closed', 'failed'].includes(this.connection.state)
    this.connection.client.connect()
    if (afresh) for (const { name, options } of this.wanted()) this.watch(name, options)
  }

  async reconnect(): Promise<void> {
    if (this.connection.state === 'connected') await this.connection.close()
    this.connect()
  }

  async renew(): Promise<void> {
    const { credential } = this.connection.identity()
    if (credential === 'key' || credential === 'token')
      throw new ScopeError('invalid', 'Only a minted JWT or an auth URL can be renewed.')
    await this.connection.client.auth.authorize().catch((error: unknown) => {
      throw this.connection.failures.of('Cannot renew the token', error)
    })
    this.#events.changed()
  }

  /** Returns the attached name at once. How the attach goes shows in the channel's state, which outlasts a request. */
  attach(channel: string, options: AttachOptions): string {
    const { state } = this.connection
    if (['closing', 'closed', 'failed', 'suspended'].includes(state)) {
      throw new ScopeError('connection', `Cannot attach while the connection is ${state}. Connect first.`)
    }
    const name = nameToAttach(channel, options)
    this.watch(name, options)
    return name
  }

  watch(name: string, options: AttachOptions): void {
    const channel = Object.assign(this.#watched(name), { options, wanted: true })
    this.#events.moved()
    this.connection.channels.attach(name, options).catch((error: unknown) => {
      if (channel.state !== 'attached') channel.reason ??= this.connection.failures.reasonOf(error)
      this.#events.changed()
    })
  }

  async detach(name: string): Promise<void> {
    const channel = this.#channels.get(name)
    if (channel) channel.wanted = false
    this.publisher.forgetMembers(name)
    this.#events.moved()
    await this.connection.channels.detach(name)
  }

  /** `abandon` leaves the connection open at Ably for a later run to recover. */
  async end(how: 'close' | 'abandon'): Promise<void> {
    clearInterval(this.#pinger)
    if (how === 'close') await this.connection.close()
    this.#ended = true
    if (how === 'abandon') this.connection.abandon()
    await this.recorder.flush()
  }

  #observer(): ConnectionObserver {
    const recording = recordingObserver(this.recorder)
    return {
      frame: (body, items) => {
        if (this.#ended) return
        recording.frame(body, items)
        const channel = this.#channels.get(items[0]?.channel ?? '')
        for (const item of items) channel?.hear(item)
        if (channel) this.#noteTraffic()
        if (body.direction === 'out' && body.frame?.msgSerial !== undefined) queueMicrotask(this.#events.moved)
      },
      backlog: recording.backlog,
      marker: (marker, channel) => this.#ended || recording.marker(marker, channel),
      state: (change, channel) => {
        if (this.#ended) return
        recording.state(change, channel)
        if (channel === undefined) this.#onConnection(change)
        else this.#onChannel(change, channel)
        this.#events.changed()
      },
    }
  }

  #noteTraffic(): void {
    const now = Date.now()
    if (now >= this.#busyUntil) this.#events.changed()
    this.#busyUntil = now + RATE_SPAN_MS
  }

  #watched(name: string): WatchedChannel {
    const channel = this.#channels.get(name) ?? new WatchedChannel()
    this.#channels.set(name, channel)
    return channel
  }

  #onConnection({ current, reason, retryIn, connectionId }: StateChange): void {
    this.#link = { reason, connectionId, retryAt: retryIn ? Date.now() + retryIn : undefined }
    this.#events.moved()
    if (current !== 'connected') return
    void this.#ping()
    void this.#measureClock()
  }

  #onChannel({ current, reason, resumed }: StateChange, name: string): void {
    Object.assign(this.#watched(name), { state: current as ChannelState, reason })
    if (current === 'attached' && !resumed) void this.publisher.enterAgain(name)
  }

  #tick(): void {
    const slept = Date.now() - this.#lastTick > SLEEP_MS
    this.#lastTick = Date.now()
    if (slept) this.connection.wake()
    else void this.#ping()
  }

  async #ping(): Promise<void> {
    if (this.connection.state !== 'connected') return
    const at = Date.now()
    const started = performance.now()
    // The SDK's own figure is in whole milliseconds, which is 0 on a near server.
    const ms = await this.connection.client.connection.ping().then(
      () => Math.round((performance.now() - started) * 10) / 10,
      () => null,
    )
    if (this.#ended || this.connection.state !== 'connected') return
    this.#link.latency = ms ?? undefined
    this.recorder.add({ kind: 'latency', at, body: JSON.stringify({ ms }) })
    this.#events.changed()
  }

  async #measureClock(): Promise<void> {
    const asked = Date.now()
    const serverTime = await this.connection.client.time().catch(() => undefined)
    const answered = Date.now()
    // A reading between asking and hearing is no evidence that the clocks differ.
    if (serverTime !== undefined)
      this.connection.continuity.clockOffset = serverTime - Math.min(Math.max(serverTime, asked), answered)
  }
}
