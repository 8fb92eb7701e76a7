import { createCipheriv, createDecipheriv, randomBytes, scrypt } from 'node:crypto'
import { z } from 'zod'
import { ScopeError } from '../../shared/errors.ts'
import type { VaultState } from '../../shared/keys.ts'
import { JsonFile } from '../storage/json-file.ts'
import type { SecretStore } from './secret-store.ts'

const VAULT_VERSION = 1
/** 128 MiB and a few tenths of a second for each guess. */
const COST = { N: 2 ** 17, r: 8, p: 1 }
const TAG_BYTES = 16

// The bounds keep a damaged file from asking for hours or gigabytes.
const kdfSchema = z.object({
  name: z.literal('scrypt'),
  N: z.literal([14, 15, 16, 17, 18, 19].map((power) => 2 ** power)),
  r: z.int().min(1).max(8),
  p: z.int().min(1).max(4),
  salt: z.base64(),
})
const sealedSchema = z.object({
  kdf: kdfSchema,
  cipher: z.literal('aes-256-gcm'),
  nonce: z.base64(),
  secrets: z.base64(),
})

type Kdf = z.infer<typeof kdfSchema>
type Sealed = z.infer<typeof sealedSchema>
type Secrets = Record<string, string>

/** Gives a passphrase, or undefined when nobody can be asked. `creating` means that it is being chosen. */
export type AskPassphrase = (creating: boolean) => Promise<string | undefined>

function deriveKey(passphrase: string, { N, r, p, salt }: Kdf): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards compose accents differently; NFKC makes them one passphrase.
    scrypt(
      passphrase.normalize('NFKC'),
      Buffer.from(salt, 'base64'),
      32,
      { N, r, p, maxmem: 256 * N * r },
      (error, key) => (error ? reject(error) : resolve(key)),
    )
  })
}

function seal(secrets: Secrets, key: Buffer, kdf: Kdf): Sealed {
  const nonce = randomBytes(12)
  const cipher = createCipheriv('aes-256-gcm', key, nonce)
  const bytes = Buffer.concat([cipher.update(JSON.stringify(secrets)), cipher.final(), cipher.getAuthTag()])
  return { kdf, cipher: 'aes-256-gcm', nonce: nonce.toString('base64'), secrets: bytes.toString('base64') }
}

function unseal(sealed: Sealed, key: Buffer): Secrets {
  const bytes = Buffer.from(sealed.secrets, 'base64')
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, Buffer.from(sealed.nonce, 'base64'), {
      authTagLength: TAG_BYTES,
    })
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES))
    return JSON.parse(Buffer.concat([decipher.update(bytes.subarray(0, -TAG_BYTES)), decipher.final()]).toString())
  } catch {
    throw new ScopeError(
      'wrong-passphrase',
      'Wrong passphrase for the vault, or the vault is damaged. Nothing was changed.',
    )
  }
}

/** Secrets in one file under a passphrase, for machines with no keychain. */
export class Vault implements SecretStore {
  readonly #file: JsonFile<Sealed>
  readonly #ask: AskPassphrase
  #opened: { key: Buffer; kdf: Kdf } | undefined
  #opening: Promise<void> | undefined

  constructor(path: string, ask: AskPassphrase) {
    this.#file = new JsonFile(path, VAULT_VERSION, sealedSchema)
    this.#ask = ask
  }

  async state(): Promise<VaultState> {
    const sealed = await this.#file.read()
    if (this.#opened && (!sealed || sealed.kdf.salt === this.#opened.kdf.salt)) return 'open'
    return sealed ? 'locked' : 'absent'
  }

  /** Opens the vault, or makes an empty one under this passphrase. */
  async unlock(passphrase: string): Promise<void> {
    if (!(await this.#file.read())) {
      await this.#file.update(async (madeMeanwhile) => {
        if (madeMeanwhile) return madeMeanwhile
        const kdf: Kdf = { name: 'scrypt', ...COST, salt: randomBytes(16).toString('base64') }
        this.#opened = { key: await deriveKey(passphrase, kdf), kdf }
        return seal({}, this.#opened.key, kdf)
      })
      if ((await this.state()) === 'open') return
    }
    const sealed = await this.#sealed()
    const key = await deriveKey(passphrase, sealed.kdf)
    unseal(sealed, key)
    this.#opened = { key, kdf: sealed.kdf }
  }

  async read(id: string): Promise<string> {
    const sealed = await this.#sealed()
    const secret = unseal(sealed, (await this.open()).key)[id]
    if (secret !== undefined) return secret
    throw new ScopeError('not-found', 'The vault does not hold its secret. Remove the key and add it again.')
  }

  write(id: string, secret: string): Promise<void> {
    return this.#change((secrets) => ({ ...secrets, [id]: secret }))
  }

  async remove(id: string): Promise<void> {
    if (await this.#file.read()) await this.#change(({ [id]: _removed, ...secrets }) => secrets)
  }

  /** Asks for the passphrase if the vault is not open yet. */
  async open(): Promise<{ key: Buffer; kdf: Kdf }> {
    await (this.#opening ??= this.#askIfNeeded().finally(() => (this.#opening = undefined)))
    const state = await this.state()
    if (this.#opened && state === 'open') return this.#opened
    if (state === 'locked') {
      throw new ScopeError('vault-locked', 'The vault is locked. Enter its passphrase, or set CHANNELSCOPE_PASSPHRASE.')
    }
    const advice = 'Choose a passphrase for it at the prompt, or set CHANNELSCOPE_PASSPHRASE.'
    throw new ScopeError('vault-absent', `With no OS keychain in use, secrets go into a vault. ${advice}`)
  }

  async #askIfNeeded(): Promise<void> {
    const state = await this.state()
    const passphrase = state === 'open' ? undefined : await this.#ask(state === 'absent')
    if (passphrase) await this.unlock(passphrase)
  }

  async #sealed(): Promise<Sealed> {
    const sealed = await this.#file.read()
    if (sealed) return sealed
    throw new ScopeError('not-found', `The vault, ${this.#file.path}, is missing. Restore it, or add the key again.`)
  }

  async #change(change: (secrets: Secrets) => Secrets): Promise<void> {
    const { key, kdf } = await this.open()
    await this.#file.update((sealed) => seal(change(sealed ? unseal(sealed, key) : {}), key, kdf))
  }
}
