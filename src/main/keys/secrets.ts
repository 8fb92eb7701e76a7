import { join } from 'node:path'
import { ScopeError } from '../../shared/errors.ts'
import type { SecretStoreStatus } from '../../shared/keys.ts'
import type { Home } from '../storage/home.ts'
import { Keychain, KEYCHAIN_NAME, NoKeychainError } from './keychain.ts'
import { Vault, type AskPassphrase } from './vault.ts'

export type StoreName = SecretStoreStatus['store']

/** Puts each secret in the keychain, or in the vault where there is none, and fetches it from where it went. */
export class Secrets {
  readonly vault: Vault
  readonly #keychain: Keychain
  readonly #cache = new Map<string, string>()
  #whyVault: string | undefined

  constructor(home: Home, env: NodeJS.ProcessEnv, ask?: AskPassphrase) {
    const choice = env.CHANNELSCOPE_SECRET_STORE || 'auto'
    if (choice !== 'auto' && choice !== 'vault') {
      throw new ScopeError('invalid', 'CHANNELSCOPE_SECRET_STORE must be `auto` or `vault`.')
    }
    if (choice === 'vault') this.#whyVault = 'CHANNELSCOPE_SECRET_STORE asks for it'
    this.#keychain = new Keychain(home.keychainService)
    this.vault = new Vault(
      join(home.path, 'vault.json'),
      async (creating) => env.CHANNELSCOPE_PASSPHRASE || ask?.(creating),
    )
  }

  async status(): Promise<SecretStoreStatus> {
    await this.#withKeychain(() => this.#keychain.connect())
    const vault = await this.vault.state()
    return this.#whyVault
      ? { store: 'vault', detail: this.#whyVault, vault }
      : { store: 'keychain', detail: KEYCHAIN_NAME, vault }
  }

  /** A locked keychain is an error: only a missing one sends a secret to the vault. */
  async write(id: string, secret: string): Promise<StoreName> {
    await this.#withKeychain(() => this.#keychain.write(id, secret))
    if (this.#whyVault) await this.vault.write(id, secret)
    this.#cache.set(id, secret)
    return this.#whyVault ? 'vault' : 'keychain'
  }

  async read(store: StoreName, id: string): Promise<string> {
    const secret = this.#cache.get(id) ?? (await this.#storeNamed(store).read(id))
    this.#cache.set(id, secret)
    return secret
  }

  async remove(store: StoreName, id: string): Promise<void> {
    await this.#storeNamed(store).remove(id)
    this.#cache.delete(id)
  }

  #storeNamed(store: StoreName): Keychain | Vault {
    return store === 'vault' ? this.vault : this.#keychain
  }

  async #withKeychain(work: () => Promise<unknown>): Promise<void> {
    if (this.#whyVault) return
    try {
      await work()
    } catch (error) {
      if (!(error instanceof NoKeychainError)) throw error
      this.#whyVault = `there is no OS keychain here: ${error.reason}`
    }
  }
}
