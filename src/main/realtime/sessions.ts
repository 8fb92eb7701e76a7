import type { ApiEvent } from '../../shared/api.ts'
import { assertSafeForCredentials } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Profile } from '../../shared/profiles.ts'
import { DEMO_PROFILE_ID, type SessionStatus } from '../../shared/sessions.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import type { Stores } from '../profiles/stores.ts'
import { settingsOf } from './client-options.ts'
import { startDemoWorld, type DemoWorld } from './demo-world.ts'
import { Recordings } from './recordings.ts'
import { isRunningElsewhere, RecoveryStore, type SavedSession } from './recovery-store.ts'
import { RECOVERY_WINDOW_MS, recoveryFrom, RecoveryKeeper } from './recovery.ts'
import { Session, type SessionSetup } from './session.ts'

interface Running {
  session: Session
  keeper?: RecoveryKeeper
  demo?: DemoWorld
}

/** The running sessions, at most one for each profile. */
export class Sessions {
  readonly recordings: Recordings
  readonly #stores: Stores
  readonly #library: CaptureLibrary
  readonly #saved: RecoveryStore
  readonly #emit: (event: ApiEvent) => void
  readonly #running = new Map<string, Running>()
  readonly #starting = new Map<string, Promise<Running>>()
  #recovering = Promise.resolve()

  constructor(stores: Stores, library: CaptureLibrary, emit: (event: ApiEvent) => void) {
    this.#stores = stores
    this.#library = library
    this.#saved = new RecoveryStore(stores.home, stores.keys.secrets)
    this.#emit = emit
    this.recordings = new Recordings(stores.home, library, emit)
  }

  get demo(): DemoWorld | undefined {
    return this.#running.get(DEMO_PROFILE_ID)?.demo
  }

  list(): SessionStatus[] {
    return [...this.#running.values()].map(({ session }) => session.status())
  }

  get(profile: string): Session {
    const running = this.#running.get(profile)
    if (!running) throw new ScopeError('not-found', 'That profile is not connected.')
    return running.session
  }

  /** The session that is recording into that capture, if one is. */
  recording(capture: string): Session | undefined {
    return [...this.#running.values()].find(({ session }) => session.label.capture === capture)?.session
  }

  async connect(profile: string): Promise<Session> {
    const { session } = this.#running.get(profile) ?? (await this.#startOnce(profile))
    session.connect()
    return session
  }

  /** Takes up the sessions of a run that has just quit or died. One that cannot be, as with a locked vault, waits. */
  recoverAll(): Promise<void> {
    return (this.#recovering = this.#recoverEach())
  }

  /** Resolves once no session is on its way to a capture. */
  async settled(): Promise<void> {
    await this.#recovering
    await Promise.allSettled(this.#starting.values())
  }

  async #recoverEach(): Promise<void> {
    for (const saved of await this.#saved.list().catch(() => [])) {
      if (await this.#lastHeard(saved)) await this.connect(saved.profile).catch(() => {})
    }
  }

  wake(): void {
    for (const { session } of this.#running.values()) session.connection.wake()
  }

  /** A name, colour or lock takes effect at once; where and as whom to connect, with the next session. */
  restyle(profile: string, change: Partial<Pick<Profile, 'name' | 'colour' | 'readOnly'>>): void {
    const session = this.#running.get(profile)?.session
    if (!session) return
    const { name, colour, readOnly } = { ...session.label, ...change }
    Object.assign(session.label, { name, colour, readOnly })
    if (readOnly) void session.publisher.leaveAll()
    this.#emit({ type: 'sessions' })
  }

  async end(profile: string): Promise<void> {
    await this.#stop(profile, 'close')
    if (profile !== DEMO_PROFILE_ID) await this.#saved.forget(profile)
  }

  /** For quitting: every session that can be is left for the next run to recover. */
  async suspendAll(): Promise<void> {
    await this.settled()
    await Promise.allSettled(
      [...this.#running].map(([profile, { keeper }]) => this.#stop(profile, keeper ? 'abandon' : 'close')),
    )
  }

  async #stop(profile: string, how: 'close' | 'abandon'): Promise<void> {
    const running = this.#running.get(profile)
    if (!running) return
    const { session, keeper, demo } = running
    this.#running.delete(profile)
    if (how === 'abandon') await session.publisher.leaveAll()
    await keeper?.stop(how === 'abandon' ? session : undefined)
    await session.end(how)
    await demo?.stop()
    await this.#library.release(session.label.capture)
    this.#announce()
  }

  async #startOnce(profile: string): Promise<Running> {
    const starting =
      this.#starting.get(profile) ?? (profile === DEMO_PROFILE_ID ? this.#startDemo() : this.#startStored(profile))
    this.#starting.set(profile, starting)
    try {
      const running = await starting
      this.#running.set(profile, running)
      this.#announce()
      // Preferences that cannot be read are reported where they are shown, and must not stop a recording.
      await this.recordings.enforce().catch(() => {})
      return running
    } finally {
      this.#starting.delete(profile)
    }
  }

  /** When a saved session was last recording, if that is recent enough for Ably to know it still. */
  async #lastHeard(saved: SavedSession): Promise<number | undefined> {
    if (isRunningElsewhere(saved)) return undefined
    const lastAt = (await this.#library.summary(saved.capture).catch(() => undefined))?.lastAt
    return lastAt && Date.now() - lastAt < RECOVERY_WINDOW_MS ? lastAt : undefined
  }

  async #startStored(id: string): Promise<Running> {
    const profile = (await this.#stores.profiles.list()).find((stored) => stored.id === id)
    if (!profile) throw new ScopeError('not-found', 'That profile no longer exists.')
    assertSafeForCredentials(profile)
    const { name, colour, readOnly } = profile
    const settings = await settingsOf(profile, this.#stores.keys)
    const saved = (await this.#saved.list().catch(() => [])).find((session) => session.profile === id)
    const lastHeard = saved && (await this.#lastHeard(saved))

    const { id: captureId, capture } =
      saved && lastHeard
        ? { id: saved.capture, capture: await this.#library.reopen(saved.capture) }
        : await this.#library.create({ name, colour, source: 'live', createdAt: Date.now() })
    const recovery =
      saved && lastHeard
        ? await recoveryFrom(capture, saved, await this.#saved.connectionKeyOf(saved).catch(() => undefined))
        : undefined

    // Another console that is running this profile keeps its own claim to be recovered.
    const keeper = saved && isRunningElsewhere(saved) ? undefined : new RecoveryKeeper(this.#saved)
    const label = { profile: id, name, colour, readOnly, capture: captureId }
    const session: Session = this.#open({ label, settings, capture, recover: recovery?.key }, () =>
      keeper?.update(session),
    )
    for (const [channel, timestamp] of recovery?.lastTimestamps ?? [])
      session.connection.continuity.continueFrom(channel, lastHeard ?? 0, timestamp)
    session.connect()
    for (const channel of saved?.channels ?? []) session.watch(channel.name, channel.options)
    return { session, keeper }
  }

  async #startDemo(): Promise<Running> {
    const demo = await startDemoWorld()
    try {
      const look = { name: 'Demo', colour: 'violet' } as const
      const { id, capture } = await this.#library.create({ ...look, source: 'demo', createdAt: Date.now() })
      const session = this.#open({
        label: { ...look, profile: DEMO_PROFILE_ID, readOnly: true, capture: id },
        settings: demo.settings,
        capture,
      })
      session.connect()
      for (const { name, options } of demo.channels) session.watch(name, options)
      return { session, demo }
    } catch (error) {
      await demo.stop()
      throw error
    }
  }

  #open(setup: Omit<SessionSetup, 'events'>, moved = (): void => {}): Session {
    const changed = (): void => this.#emit({ type: 'sessions' })
    const grew = (reshaped: boolean): void => this.#emit({ type: 'grew', capture: setup.label.capture, reshaped })
    const rollover = this.recordings.rolloverFor(setup.label, setup.capture.meta, moved)
    return new Session({ ...setup, rollover, events: { changed, grew, moved } })
  }

  #announce(): void {
    // The demo's keys come and go with it.
    for (const type of ['sessions', 'captures', 'keys'] as const) this.#emit({ type })
  }
}
