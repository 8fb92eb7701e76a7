import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { z } from 'zod'
import { assertSafeForCredentials } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import { KIND_FOR_CREDENTIAL } from '../../shared/key-labels.ts'
import type { KeyInfo } from '../../shared/keys.ts'
import { profileSchema, type Profile, type ProfileDraft } from '../../shared/profiles.ts'
import type { KeyStore } from '../keys/key-store.ts'
import type { Home } from '../storage/home.ts'
import { JsonFile } from '../storage/json-file.ts'
import { assertNameIsFree, findNamed } from '../storage/names.ts'

export const PROFILES_FILE = 'profiles.json'
const PROFILES_VERSION = 1

export class ProfileStore {
  readonly #file: JsonFile<{ profiles: Profile[] }>
  readonly #keys: KeyStore

  constructor(home: Home, keys: KeyStore) {
    this.#file = new JsonFile(
      join(home.path, PROFILES_FILE),
      PROFILES_VERSION,
      z.object({ profiles: z.array(profileSchema) }),
    )
    this.#keys = keys
  }

  async list(): Promise<Profile[]> {
    return (await this.#file.read())?.profiles ?? []
  }

  async find(idOrName: string): Promise<Profile> {
    return findNamed(await this.list(), idOrName, 'profile')
  }

  async save(draft: ProfileDraft): Promise<Profile> {
    assertSafeForCredentials(draft)
    const key = await this.#keys.findOfKind(draft.credential.keyId, KIND_FOR_CREDENTIAL[draft.credential.type])
    const profile: Profile = {
      ...draft,
      id: draft.id ?? randomUUID(),
      credential: { ...draft.credential, keyId: key.id },
    }
    await this.#change((profiles) => {
      assertNameIsFree(profiles, profile, 'profile')
      if (draft.id === undefined) return [...profiles, profile]
      return profiles.with(profiles.indexOf(findNamed(profiles, draft.id, 'profile')), profile)
    })
    return profile
  }

  async remove(idOrName: string): Promise<Profile> {
    const profile = await this.find(idOrName)
    await this.#change((profiles) => profiles.filter(({ id }) => id !== profile.id))
    return profile
  }

  /** Removes a key unless a profile depends on it. */
  async removeUnusedKey(idOrName: string): Promise<KeyInfo> {
    const key = await this.#keys.find(idOrName)
    const user = (await this.list()).find((profile) => profile.credential.keyId === key.id)
    if (user) {
      throw new ScopeError(
        'in-use',
        `Profile \`${user.name}\` connects with \`${key.name}\`. Change or remove the profile first.`,
      )
    }
    return this.#keys.remove(key.id)
  }

  #change(change: (profiles: Profile[]) => Profile[]): Promise<void> {
    return this.#file.update((content) => ({ profiles: change(content?.profiles ?? []) }))
  }
}
