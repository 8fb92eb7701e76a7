import { join } from 'node:path'
import { z } from 'zod'
import { attachOptionsSchema } from '../../shared/channels.ts'
import type { Secrets } from '../keys/secrets.ts'
import { systemCode } from '../storage/file-errors.ts'
import type { Home } from '../storage/home.ts'
import { JsonFile } from '../storage/json-file.ts'

const SESSIONS_VERSION = 1

const savedSchema = z.object({
  profile: z.string(),
  capture: z.string(),
  /** The process that is running it, until that quits. */
  pid: z.int().optional(),
  channels: z.array(z.object({ name: z.string(), options: attachOptionsSchema })),
  msgSerial: z.int(),
  /** Where its connection key is, if it had one. */
  store: z.enum(['keychain', 'vault']).optional(),
})
export type SavedSession = z.infer<typeof savedSchema>

const secretId = (profile: string): string => `recovery-${profile}`

export function isRunningElsewhere({ pid }: SavedSession): boolean {
  try {
    return pid !== undefined && pid !== process.pid && process.kill(pid, 0)
  } catch (error) {
    return systemCode(error) === 'EPERM'
  }
}

/** Sessions that were not ended, for the next run to take up. A connection key is a secret, and is kept as one. */
export class RecoveryStore {
  readonly #file: JsonFile<{ sessions: SavedSession[] }>
  readonly #secrets: Secrets
  readonly #keys = new Map<string, { connectionKey: string; store: SavedSession['store'] }>()

  constructor(home: Home, secrets: Secrets) {
    this.#file = new JsonFile(
      join(home.path, 'sessions.json'),
      SESSIONS_VERSION,
      z.object({ sessions: z.array(savedSchema) }),
    )
    this.#secrets = secrets
  }

  async list(): Promise<SavedSession[]> {
    return (await this.#file.read())?.sessions ?? []
  }

  async save(session: Omit<SavedSession, 'store'>, connectionKey: string | undefined): Promise<void> {
    const { profile } = session
    if (connectionKey && this.#keys.get(profile)?.connectionKey !== connectionKey) {
      this.#keys.set(profile, { connectionKey, store: await this.#secrets.write(secretId(profile), connectionKey) })
    }
    await this.#replace(profile, [{ ...session, store: this.#keys.get(profile)?.store }])
  }

  async connectionKeyOf({ profile, store }: SavedSession): Promise<string | undefined> {
    return store && this.#secrets.read(store, secretId(profile))
  }

  async forget(profile: string): Promise<void> {
    const saved = (await this.list()).find((session) => session.profile === profile)
    this.#keys.delete(profile)
    if (saved?.store) await this.#secrets.remove(saved.store, secretId(profile))
    if (saved) await this.#replace(profile, [])
  }

  #replace(profile: string, sessions: SavedSession[]): Promise<void> {
    return this.#file.update((content) => ({
      sessions: [...(content?.sessions ?? []).filter((other) => other.profile !== profile), ...sessions],
    }))
  }
}
