import { DEMO_CHANNELS, startDemo, startSandbox } from '../../sandbox/index.ts'
import type { ApiEvent } from '../../shared/api.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import { assertSafeForApiKey } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Profile } from '../../shared/profiles.ts'
import { DEMO_PROFILE_ID, type SessionStatus } from '../../shared/sessions.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import type { Stores } from '../profiles/stores.ts'
import { settingsOf, type ConnectionSettings } from './client-options.ts'
import { Session, type SessionIdentity } from './session.ts'

const DEMO_REWIND = '20'

interface Running {
  session: Session
  /** Stops whatever was started for the session's sake. */
  cleanUp?: () => Promise<void>
}

const identityOf = ({ id, name, colour, readOnly }: Profile): Omit<SessionIdentity, 'capture'> => ({
  profile: id,
  name,
  colour,
  readOnly,
})

/** The running sessions, at most one for each profile. */
export class Sessions {
  readonly #stores: Stores
  readonly #library: CaptureLibrary
  readonly #emit: (event: ApiEvent) => void
  readonly #running = new Map<string, Running>()
  readonly #starting = new Map<string, Promise<Running>>()

  constructor(stores: Stores, library: CaptureLibrary, emit: (event: ApiEvent) => void) {
    this.#stores = stores
    this.#library = library
    this.#emit = emit
  }

  list(): SessionStatus[] {
    return [...this.#running.values()].map(({ session }) => session.status())
  }

  has(profile: string): boolean {
    return this.#running.has(profile)
  }

  get(profile: string): Session {
    const running = this.#running.get(profile)
    if (!running) throw new ScopeError('not-found', 'That profile is not connected.')
    return running.session
  }

  async connect(profile: string): Promise<Session> {
    const { session } = this.#running.get(profile) ?? (await this.#startOnce(profile))
    session.connect()
    return session
  }

  /** A name, colour or lock takes effect at once; where and as whom to connect, with the next session. */
  restyle(profile: string, change: Partial<Pick<Profile, 'name' | 'colour' | 'readOnly'>>): void {
    const identity = this.#running.get(profile)?.session.identity
    if (!identity) return
    const { name, colour, readOnly } = { ...identity, ...change }
    Object.assign(identity, { name, colour, readOnly })
    this.#emit({ type: 'sessions' })
  }

  async end(profile: string): Promise<void> {
    const running = this.#running.get(profile)
    if (!running) return
    this.#running.delete(profile)
    await running.session.end()
    await running.cleanUp?.()
    await this.#library.release(running.session.identity.capture)
    this.#announce()
  }

  async endAll(): Promise<void> {
    await Promise.allSettled(this.#starting.values())
    await Promise.allSettled([...this.#running.keys()].map((profile) => this.end(profile)))
  }

  async #startOnce(profile: string): Promise<Running> {
    const starting =
      this.#starting.get(profile) ?? (profile === DEMO_PROFILE_ID ? this.#startDemo() : this.#startStored(profile))
    this.#starting.set(profile, starting)
    try {
      const running = await starting
      this.#running.set(profile, running)
      this.#announce()
      return running
    } finally {
      this.#starting.delete(profile)
    }
  }

  async #startStored(id: string): Promise<Running> {
    const profile = (await this.#stores.profiles.list()).find((stored) => stored.id === id)
    if (!profile) throw new ScopeError('not-found', 'That profile no longer exists.')
    assertSafeForApiKey(profile)
    return { session: await this.#start(identityOf(profile), await settingsOf(profile, this.#stores.keys), 'live') }
  }

  async #startDemo(): Promise<Running> {
    const sandbox = await startSandbox()
    const demo = await startDemo(sandbox)
    const cleanUp = async (): Promise<void> => {
      await demo.stop()
      await sandbox.close()
    }
    try {
      const { endpoint, port, tls, key } = sandbox
      const identity = { profile: DEMO_PROFILE_ID, name: 'Demo', colour: 'violet', readOnly: true } as const
      const session = await this.#start(identity, { endpoint, port, tls, apiKey: key, format: 'json' }, 'demo')
      session.connect()
      for (const channel of DEMO_CHANNELS) session.attach(channel, { rewind: DEMO_REWIND })
      return { session, cleanUp }
    } catch (error) {
      await cleanUp()
      throw error
    }
  }

  async #start(
    identity: Omit<SessionIdentity, 'capture'>,
    settings: ConnectionSettings,
    source: CaptureMeta['source'],
  ): Promise<Session> {
    const { name, colour } = identity
    const { id, capture } = await this.#library.create({ name, colour, source, createdAt: Date.now() })
    return new Session({ ...identity, capture: id }, settings, capture, {
      changed: () => this.#emit({ type: 'sessions' }),
      grew: () => this.#emit({ type: 'grew', capture: id }),
    })
  }

  #announce(): void {
    // The demo's keys come and go with it.
    for (const type of ['sessions', 'captures', 'keys'] as const) this.#emit({ type })
  }
}
