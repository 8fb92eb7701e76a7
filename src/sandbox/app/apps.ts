import type { ApiKey } from '../auth/api-key.ts'
import type { Storage } from '../channel/channel.ts'
import { Retention } from '../channel/retention.ts'
import { Refusal } from '../errors.ts'
import type { Limits } from '../limits.ts'
import { App, type Namespace } from './app.ts'

export interface IssuedKey {
  app: App
  key: ApiKey
}

/** The sandbox's apps, which share its memory. */
export class Apps {
  readonly #limits: Limits
  readonly #storage: Storage
  readonly #apps = new Map<string, App>()

  constructor(limits: Limits) {
    this.#limits = limits
    this.#storage = {
      retention: new Retention(limits.maxRetainedBytes),
      presenceBudget: { bytes: limits.maxPresenceBytes },
    }
  }

  create(namespaces: readonly Namespace[] = [], ownLimits: Partial<Limits> = {}): App {
    if (this.#apps.size >= this.#limits.maxApps) {
      throw new Refusal('tooManyApps', `The sandbox holds at most ${this.#limits.maxApps} apps`)
    }
    const app = new App(namespaces, { ...this.#limits, ...ownLimits }, this.#storage)
    this.#apps.set(app.id, app)
    return app
  }

  delete(app: App): void {
    this.#apps.delete(app.id)
    app.close()
  }

  all(): App[] {
    return [...this.#apps.values()]
  }

  find(id: string): App | undefined {
    return this.#apps.get(id)
  }

  /** `name` is `appId.keyId`. */
  findKey(name: string): IssuedKey | undefined {
    const [appId = ''] = name.split('.', 1)
    const app = this.#apps.get(appId)
    const key = app?.findKey(name)
    if (key?.revoked) throw new Refusal('keyRevoked', 'The API key has been revoked')
    return app && key && { app, key }
  }

  sweep(): void {
    for (const app of this.#apps.values()) app.sweep()
  }
}
