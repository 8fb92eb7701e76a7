import { randomBytes, randomUUID } from 'node:crypto'
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { parseAuthUrl, parseToken } from '../../core/auth/token-text.ts'
import { CipherKey, fingerprintOf } from '../../core/codec/cipher-key.ts'
import {
  keyReadings,
  looksLikeApiKey,
  onlyReading,
  parseApiKey,
  parseCipherKey,
  trimSecret,
  type KeyMaterial,
} from '../../core/codec/key-text.ts'
import { Keyring, type UnreadableKey } from '../../core/codec/keyring.ts'
import { assertSafeForCredentials, type Target } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import { KIND_NAMES } from '../../shared/key-labels.ts'
import { keyInfoSchema, type KeyBits, type KeyInfo } from '../../shared/keys.ts'
import { fileError } from '../storage/file-errors.ts'
import type { Home } from '../storage/home.ts'
import { JsonFile } from '../storage/json-file.ts'
import { assertNameIsFree, findNamed } from '../storage/names.ts'
import type { Secrets, StoreName } from './secrets.ts'

export const KEYS_FILE = 'keys.json'
const KEYS_VERSION = 1

type Description = KeyInfo extends infer Key
  ? Key extends KeyInfo
    ? Omit<Key, 'id' | 'store' | 'createdAt'>
    : never
  : never

export interface AuthUrl {
  url: string
  authorization?: string | undefined
}

const storeOf = (key: KeyInfo): StoreName => (key.store === 'vault' ? 'vault' : 'keychain')

/** Named keys. What describes a key is in `keys.json`; the key itself is only ever in `Secrets`. */
export class KeyStore {
  readonly secrets: Secrets
  readonly #file: JsonFile<{ keys: KeyInfo[] }>

  constructor(home: Home, secrets: Secrets) {
    this.secrets = secrets
    this.#file = new JsonFile(join(home.path, KEYS_FILE), KEYS_VERSION, z.object({ keys: z.array(keyInfoSchema) }))
  }

  async list(): Promise<KeyInfo[]> {
    return (await this.#file.read())?.keys ?? []
  }

  async find(idOrName: string): Promise<KeyInfo> {
    return findNamed(await this.list(), idOrName, 'key')
  }

  addApiKey(name: string, text: string): Promise<KeyInfo> {
    const { key, keyName } = parseApiKey(text)
    return this.#add({ kind: 'api', name, keyName, fingerprint: fingerprintOf(key) }, key)
  }

  addToken(name: string, text: string): Promise<KeyInfo> {
    const { token, ...facts } = parseToken(text)
    return this.#add({ kind: 'token', name, ...facts, fingerprint: fingerprintOf(token) }, token)
  }

  /** The whole URL is kept as a secret, since its query often is one. */
  addAuthUrl(name: string, text: string, authorization?: string): Promise<KeyInfo> {
    const { href, origin } = parseAuthUrl(text)
    if (authorization && !/^[ -~]+$/.test(authorization)) {
      throw new ScopeError('invalid', 'An Authorization header holds only printable ASCII, on one line.')
    }
    const secret: AuthUrl = { url: href, authorization }
    const json = JSON.stringify(secret)
    // A hash of a secret that a person chose could be reversed by guessing, so this one is salted beyond recovery.
    return this.#add({ kind: 'auth-url', name, origin, fingerprint: fingerprintOf(randomUUID() + json) }, json)
  }

  addAccessToken(name: string, text: string, { endpoint, port, tls }: Target): Promise<KeyInfo> {
    const token = trimSecret(text).replace(/^Bearer\s+/i, '')
    if (looksLikeApiKey(token) || !/^[!-~]{16,}$/.test(token))
      throw new ScopeError(
        'invalid',
        "That is not an access token. They are made in the account's settings, and are not API keys.",
      )
    assertSafeForCredentials({ endpoint, tls })
    const target = endpoint === undefined ? undefined : { endpoint, port, tls }
    return this.#add({ kind: 'control', name, target, fingerprint: fingerprintOf(token) }, token)
  }

  addCipherKey(name: string, source: string | KeyMaterial, channels: string[]): Promise<KeyInfo> {
    const { bytes, nonceBytes } = typeof source === 'string' ? onlyReading(keyReadings(source)) : source
    const bits = bytes.length === 16 ? 128 : 256
    return this.#add(
      { kind: 'cipher', name, bits, channels, nonceBytes, fingerprint: fingerprintOf(bytes) },
      bytes.toString('base64'),
    )
  }

  /** Publishers need the key too, and `copyTo`, a new file, is the one moment at which it can be had. */
  async generate(name: string, bits: KeyBits, channels: string[], copyTo?: string): Promise<KeyInfo> {
    const text = randomBytes(bits / 8).toString('base64')
    if (copyTo === undefined) return this.addCipherKey(name, text, channels)
    await writeFile(copyTo, `${text}\n`, { mode: 0o600, flag: 'wx' }).catch((error: unknown) => {
      throw fileError('write', copyTo, error)
    })
    return this.addCipherKey(name, text, channels).catch(async (error: unknown) => {
      await rm(copyTo, { force: true })
      throw error
    })
  }

  async update(idOrName: string, changes: { name?: string; channels?: string[] | undefined }): Promise<KeyInfo> {
    const { id } = await this.find(idOrName)
    await this.#change((keys) => {
      const key = findNamed(keys, id, 'key')
      key.name = changes.name ?? key.name
      assertNameIsFree(keys, key, 'key')
      if (key.kind === 'cipher') key.channels = changes.channels ?? key.channels
      return keys
    })
    return this.find(id)
  }

  async remove(idOrName: string): Promise<KeyInfo> {
    const key = await this.find(idOrName)
    // The secret goes first: a failure must not leave it behind with nothing that names it.
    await this.secrets.remove(storeOf(key), key.id)
    await this.#change((keys) => keys.filter(({ id }) => id !== key.id))
    return key
  }

  async findOfKind(idOrName: string, kind: KeyInfo['kind']): Promise<KeyInfo> {
    const key = await this.find(idOrName)
    if (key.kind === kind) return key
    throw new ScopeError(
      'invalid',
      `\`${key.name}\` is the wrong kind of key: ${KIND_NAMES[key.kind]}, not ${KIND_NAMES[kind]}.`,
    )
  }

  async secretOf(idOrName: string, kind: KeyInfo['kind']): Promise<string> {
    const key = await this.findOfKind(idOrName, kind)
    return this.secrets.read(storeOf(key), key.id)
  }

  /** The whole API key that a token or a webhook names as `appId.keyId`, if it is stored. */
  async apiKeyNamed(keyName: string | undefined): Promise<string | undefined> {
    const key = (await this.list()).find((each) => each.kind === 'api' && each.keyName === keyName)
    return key && this.secretOf(key.id, 'api')
  }

  /** A key asked for by name is tried on every channel, whatever its patterns. */
  async cipherKey(idOrName: string): Promise<CipherKey> {
    return this.#load(await this.findOfKind(idOrName, 'cipher'), [])
  }

  /** Every cipher key. Those that cannot be read now are named in it, so a locked message can say why. */
  async keyring(): Promise<Keyring> {
    const keys: CipherKey[] = []
    const unreadable: UnreadableKey[] = []
    for (const key of await this.list()) {
      if (key.kind !== 'cipher') continue
      try {
        keys.push(await this.#load(key, key.channels))
      } catch (error) {
        if (!(error instanceof ScopeError)) throw error
        unreadable.push({ name: key.name, channels: key.channels, cause: error })
      }
    }
    return new Keyring(keys, unreadable)
  }

  async #load(key: KeyInfo, channels: string[]): Promise<CipherKey> {
    return new CipherKey(
      key.name,
      parseCipherKey(await this.secrets.read(storeOf(key), key.id)),
      channels,
      key.kind === 'cipher' ? key.nonceBytes : undefined,
    )
  }

  async #add(description: Description, secret: string): Promise<KeyInfo> {
    const id = randomUUID()
    const named = { id, name: description.name }
    assertNameIsFree(await this.list(), named, 'key')
    const store = await this.secrets.write(id, secret)
    const key: KeyInfo = { id, ...description, store, createdAt: Date.now() }
    try {
      await this.#change((keys) => {
        assertNameIsFree(keys, named, 'key')
        return [...keys, key]
      })
    } catch (error) {
      await this.secrets.remove(store, id)
      throw error
    }
    return key
  }

  #change(change: (keys: KeyInfo[]) => KeyInfo[]): Promise<void> {
    return this.#file.update((content) => ({ keys: change(content?.keys ?? []) }))
  }
}
