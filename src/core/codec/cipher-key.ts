import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createSecretKey,
  randomBytes,
  type Decipheriv,
  type KeyObject,
} from 'node:crypto'
import type { KeyBits } from '../../shared/keys.ts'

export const BLOCK_BYTES = 16

export const fingerprintOf = (secret: Uint8Array | string): string =>
  createHash('sha256').update(secret).digest('hex').slice(0, 16)

/** An AES key, used as Ably's SDKs use it: CBC, the IV first, PKCS#7 padding. */
export class CipherKey {
  readonly name: string
  readonly bits: KeyBits
  /** Patterns of the channels it is for; empty for all. */
  readonly channels: readonly string[]
  readonly algorithm: string
  readonly #secret: KeyObject
  #decipher: Decipheriv | undefined

  constructor(name: string, secret: Uint8Array, channels: readonly string[] = []) {
    this.name = name
    this.bits = secret.length === 16 ? 128 : 256
    this.channels = channels
    this.algorithm = `aes-${this.bits}-cbc`
    this.#secret = createSecretKey(secret)
  }

  encrypt(plaintext: Uint8Array, iv: Uint8Array = randomBytes(BLOCK_BYTES)): Buffer {
    const cipher = createCipheriv(this.algorithm, this.#secret, iv)
    return Buffer.concat([iv, cipher.update(plaintext), cipher.final()])
  }

  /** `ciphertext` is an IV and whole blocks. Undefined when the padding is wrong. */
  decrypt(ciphertext: Uint8Array): { plaintext: Buffer; padding: number } | undefined {
    // Making a decipher costs more than using it. In CBC the IV is just the block before, so one decipher
    // serves every message: the IV goes through it too, and comes out as a block of junk to skip.
    this.#decipher ??= createDecipheriv(this.algorithm, this.#secret, Buffer.alloc(BLOCK_BYTES)).setAutoPadding(false)
    const blocks = this.#decipher.update(ciphertext)
    const padding = blocks[blocks.length - 1] ?? 0
    if (padding < 1 || padding > BLOCK_BYTES) return undefined
    for (let back = 2; back <= padding; back++) if (blocks[blocks.length - back] !== padding) return undefined
    return { plaintext: blocks.subarray(BLOCK_BYTES, blocks.length - padding), padding }
  }
}
