import { KeyStore } from '../keys/key-store.ts'
import { Secrets } from '../keys/secrets.ts'
import type { AskPassphrase } from '../keys/vault.ts'
import { findHome, type Home } from '../storage/home.ts'
import { ProfileStore } from './profile-store.ts'

export interface Stores {
  home: Home
  keys: KeyStore
  profiles: ProfileStore
}

/** What the data folder holds besides captures. Nothing is read or made until it is used. */
export function openStores(env: NodeJS.ProcessEnv, askPassphrase?: AskPassphrase): Stores {
  const home = findHome(env)
  const keys = new KeyStore(home, new Secrets(home, env, askPassphrase))
  return { home, keys, profiles: new ProfileStore(home, keys) }
}
