import { createHash, timingSafeEqual } from 'node:crypto'
import { Retention } from '../channel/retention.ts'
import { Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import type { Limits } from '../limits.ts'
import { App } from './app.ts'
import { assertClientId, type Caller } from './caller.ts'

/** What a socket's URL or a request's headers present. */
export interface Credentials {
  key?: string | undefined
  token?: string | undefined
  clientId?: string | undefined
}

const API_KEY = /^([^.:]+\.[^:]+):(.+)$/

const digest = (secret: string) => createHash('sha256').update(secret).digest()

/** The sandbox's apps, and the keys that open them. */
export class Apps {
  readonly #limits: Limits
  readonly #retention: Retention
  readonly #apps = new Set<App>()
  readonly #keys = new Map<string, { app: App; secret: string }>()

  constructor(limits: Limits) {
    this.#limits = limits
    this.#retention = new Retention(limits.messageTtl, limits.maxRetainedBytes)
  }

  create(): App {
    const app = new App(randomId(6), this.#limits, this.#retention)
    this.#apps.add(app)
    return app
  }

  /** Returns a new key, as `appId.keyId:secret`. */
  issueKey(app: App): string {
    const name = `${app.id}.${randomId(6)}`
    const secret = randomId(43)
    this.#keys.set(name, { app, secret })
    return `${name}:${secret}`
  }

  authenticate({ key, token, clientId }: Credentials): Caller {
    if (token !== undefined) throw new Refusal('unauthorized', 'The sandbox takes its API key, not tokens')
    if (key === undefined) throw new Refusal('unauthorized', 'No API key was given')
    const [, name, secret] = API_KEY.exec(key) ?? []
    if (!name || !secret) throw new Refusal('malformedCredential', 'An API key has the form appId.keyId:secret')

    const issued = this.#keys.get(name)
    if (!issued || !timingSafeEqual(digest(secret), digest(issued.secret))) {
      throw new Refusal('unauthorized', "The API key is not this sandbox's, which makes a new one each time it starts")
    }
    assertClientId(clientId)
    return { app: issued.app, clientId }
  }

  sweep(): void {
    for (const app of this.#apps) app.sweep()
  }
}
