import { createRequire } from 'node:module'
import type * as Keytar from 'keytar'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import type { SecretStore } from './secret-store.ts'

const PROBE_ACCOUNT = 'availability-check'
const NAMES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'macOS Keychain',
  win32: 'Windows Credential Manager',
}
/** How libsecret reports a secret service that has no keyring to write to. */
const NO_KEYRING = /does not exist at path|no such interface/i

export const KEYCHAIN_NAME = NAMES[process.platform] ?? 'Secret Service'

/** The machine has no usable keychain, which is not the same as a locked one. */
export class NoKeychainError extends ScopeError {
  readonly reason: string

  constructor(reason: string) {
    super(
      'keychain',
      `The OS keychain cannot be reached from here (${reason}). Run Channelscope in your desktop session.`,
    )
    this.reason = reason
  }
}

function refusal(doing: string, error: unknown): ScopeError {
  if (NO_KEYRING.test(messageOf(error))) return new NoKeychainError('the secret service has no keyring')
  const advice = 'If it is locked, unlock it and try again. Nothing was changed.'
  return new ScopeError('keychain', `The OS keychain refused to ${doing}: ${messageOf(error)}. ${advice}`)
}

/** Required, not imported: older Electrons cannot `import()` from the app's archive. */
function loadKeytar(): typeof Keytar {
  try {
    return createRequire(import.meta.url)('keytar')
  } catch (error) {
    const [cause = ''] = messageOf(error).split('\n')
    throw new NoKeychainError(
      cause.includes('libsecret') ? 'libsecret is not installed' : `keytar did not load: ${cause}`,
    )
  }
}

export class Keychain implements SecretStore {
  readonly #service: string
  #keytar: typeof Keytar | undefined

  constructor(service: string) {
    this.#service = service
  }

  /** Loads keytar only now, since Linux may lack libsecret, and checks that something answers. */
  async connect(): Promise<typeof Keytar> {
    if (this.#keytar) return this.#keytar
    const keytar = loadKeytar()
    try {
      await keytar.getPassword(this.#service, PROBE_ACCOUNT)
    } catch (error) {
      throw process.platform === 'linux' ? new NoKeychainError('no secret service is running') : refusal('open', error)
    }
    return (this.#keytar = keytar)
  }

  async read(id: string): Promise<string> {
    const keytar = await this.connect()
    const secret = await keytar.getPassword(this.#service, id).catch((error: unknown) => {
      throw refusal('give the secret', error)
    })
    // libsecret answers the same for a locked keyring as for a missing entry.
    if (secret !== null) return secret
    throw new ScopeError(
      'keychain',
      'The OS keychain is locked, or the entry was deleted from it. Unlock it and try again.',
    )
  }

  async write(id: string, secret: string): Promise<void> {
    const keytar = await this.connect()
    await keytar.setPassword(this.#service, id, secret).catch((error: unknown) => {
      throw refusal('store the secret', error)
    })
  }

  async remove(id: string): Promise<void> {
    const keytar = await this.connect()
    try {
      if (await keytar.deletePassword(this.#service, id)) return
      // Nothing was deleted: the entry is gone already, or locked away. Only a write tells which.
      await keytar.setPassword(this.#service, PROBE_ACCOUNT, 'unlocked')
      await keytar.deletePassword(this.#service, PROBE_ACCOUNT)
      await keytar.deletePassword(this.#service, id)
    } catch (error) {
      throw refusal('remove the secret', error)
    }
  }
}
