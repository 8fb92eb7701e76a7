import * as Ably from 'ably'
import { factsOfJwt } from '../../core/auth/token-text.ts'
import type { Continuity } from '../../core/channel/continuity.ts'
import type { Identity } from '../../shared/sessions.ts'
import { Attachments } from './attachments.ts'
import { clientOptions, secretsOf, type Auth, type ConnectionSettings } from './client-options.ts'
import { Failures } from './failures.ts'
import { frameTap, type FrameTap } from './frame-tap.ts'
import type { ConnectionObserver } from './observer.ts'
import { mendTokenRetry } from './token-retry.ts'
import { Traffic } from './traffic.ts'

const CLOSE_PATIENCE_MS = 2000

const ignore = (): void => {}
/** For a client that makes only REST requests, and so never opens a socket. */
export const UNOBSERVED: ConnectionObserver = { frame: ignore, marker: ignore, state: ignore }

/** The real Ably client, observed. By itself it only attaches: writing is `Publisher`'s. */
export class Connection {
  readonly client: Ably.Realtime
  readonly channels: Attachments
  readonly failures: Failures
  readonly continuity: Continuity
  readonly #auth: Auth
  readonly #tap: FrameTap

  /** `recover` is a recovery key in the SDK's form, to take up a connection of an earlier run. */
  constructor(settings: ConnectionSettings, observer: ConnectionObserver, recover?: string) {
    this.#auth = settings.auth
    this.failures = new Failures(secretsOf(settings.auth))
    const traffic = new Traffic(observer, this.failures.secrets)
    this.continuity = traffic.continuity
    this.#tap = frameTap(settings.format, traffic)
    this.client = new Ably.Realtime({
      ...clientOptions(settings),
      ...(recover && { recover }),
      plugins: this.#tap.plugins,
    })
    mendTokenRetry(this.client)
    this.channels = new Attachments(this.client, observer, this.failures)
    this.client.connection.on(({ previous, current, reason, retryIn }) => {
      const connectionId = current === 'connected' ? this.client.connection.id : undefined
      observer.state({ previous, current, reason: this.failures.reasonOf(reason), retryIn, connectionId })
    })
  }

  get state(): Ably.ConnectionState {
    return this.client.connection.state
  }

  get appId(): string | undefined {
    return this.#auth.type === 'key' || this.#auth.type === 'jwt' ? this.#auth.secret.split('.', 1)[0] : undefined
  }

  identity(): Identity {
    const { clientId, tokenDetails } = this.client.auth as Ably.Auth & {
      tokenDetails?: Partial<Ably.TokenDetails> | null
    }
    return {
      credential: this.#auth.type,
      clientId: clientId && clientId !== '*' ? clientId : undefined,
      role: this.#auth.type === 'jwt' ? this.#auth.role : undefined,
      expiresAt: tokenDetails?.expires ?? factsOfJwt(tokenDetails?.token ?? '').expiresAt,
    }
  }

  /** After a sleep the socket is dead, though neither end may know for a while. This finds out at once. */
  wake(): void {
    if (this.state === 'connected') this.#tap.sever()
    else if (this.state === 'disconnected' || this.state === 'suspended') this.client.connect()
  }

  /** Stops without telling the server, which keeps the connection for a later run to recover. */
  abandon(): void {
    this.#tap.sever()
    this.client.close()
  }

  /** Closes politely, but does not wait long for a server that has gone quiet. */
  async close(): Promise<void> {
    if (this.state === 'closed' || this.state === 'failed') return
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_PATIENCE_MS)
      this.client.connection.once('closed', () => {
        clearTimeout(timer)
        resolve()
      })
      this.client.close()
    })
  }
}
