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
export const GCM_TAG_BYTES = 16

/** The length of the PKCS#7 padding that ends at `end`, or 0 if there is none. */
export function paddingAt(bytes: Uint8Array, end: number): number {
  const padding = bytes[end - 1] ?? 0
  if (padding > BLOCK_BYTES) return 0
  for (let back = 2; back <= padding; back++) if (bytes[end - back] !== padding) return 0
  return padding
}

export const fingerprintOf = (secret: Uint8Array | string): string =>
  createHash('sha256').update(secret).digest('hex').slice(0, 16)

/** An AES key, used as Ably's SDKs use it unless GCM is named: CBC, the IV first, PKCS#7 padding. */
export class CipherKey {
  readonly name: string
  readonly bits: KeyBits
  /** Patterns of the channels it is for; empty for all. */
  readonly channels: readonly string[]
  readonly algorithm: string
  /** For the AES-GCM envelopes that it writes. */
  readonly nonceBytes: number
  readonly #secret: KeyObject
  #decipher: Decipheriv | undefined

  constructor(name: string, secret: Uint8Array, channels: readonly string[] = [], nonceBytes = 12) {
    this.nonceBytes = nonceBytes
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

  /**
   * Whole blocks, of one message or of many laid end to end. Making a decipher costs more than using it, and in CBC an
   * IV is just the block before, so one decipher serves all: each IV goes through too, and comes out as junk to skip.
   */
  decryptBlocks(blocks: Uint8Array): Buffer {
    this.#decipher ??= createDecipheriv(this.algorithm, this.#secret, Buffer.alloc(BLOCK_BYTES)).setAutoPadding(false)
    return this.#decipher.update(blocks)
  }

  /** `ciphertext` is an IV and whole blocks. Undefined when the padding is wrong. */
  decrypt(ciphertext: Uint8Array): { plaintext: Buffer; padding: number } | undefined {
    const blocks = this.decryptBlocks(ciphertext)
    const padding = paddingAt(blocks, blocks.length)
    return padding === 0 ? undefined : { plaintext: blocks.subarray(BLOCK_BYTES, blocks.length - padding), padding }
  }

  /** The tag goes at the end. */
  sealGcm(nonce: Uint8Array, plaintext: Uint8Array): Buffer {
    const cipher = createCipheriv(`aes-${this.bits}-gcm`, this.#secret, nonce)
    return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()])
  }

  /** Undefined when the tag fails. */
  openGcm(nonce: Uint8Array, sealed: Uint8Array): Buffer | undefined {
    const decipher = createDecipheriv(`aes-${this.bits}-gcm`, this.#secret, nonce, { authTagLength: GCM_TAG_BYTES })
    try {
      decipher.setAuthTag(sealed.subarray(-GCM_TAG_BYTES))
      return Buffer.concat([decipher.update(sealed.subarray(0, -GCM_TAG_BYTES)), decipher.final()])
    } catch {
      return undefined
    }
  }
}
