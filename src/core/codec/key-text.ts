import { isUtf8 } from 'node:buffer'
import { ScopeError } from '../../shared/errors.ts'
import type { KeyFormat } from '../../shared/keys.ts'
import { decodeText } from '../formats/text.ts'
import { fromBase64 } from './base64.ts'
import { asNumber, asString, isObject, type JsonObject } from './json.ts'

const API_KEY = /^([\w-]+\.[\w-]+):[\w+/=.-]+$/
const HEX = /^(?:0x)?((?:[\da-f]{32}){1,2})$/i
const ACCEPTED = 'A cipher key is 16 or 32 bytes, written in base64, base64url or hex.'
const ABOUT_PASSPHRASES =
  'A passphrase is not a key: derive one from it with PBKDF2 or scrypt as your publishers do, or, if they use its very bytes, read it as raw.'

export interface KeyMaterial {
  bytes: Buffer
  /** For AES-GCM envelopes, when a request's `encryption` block gave it. */
  nonceBytes?: number | undefined
}

const isKeyLength = (bytes: Uint8Array | undefined): boolean => bytes?.length === 16 || bytes?.length === 32

/** A key's very bytes, which no text would be. */
export const isRawKey = (bytes: Buffer): boolean =>
  isKeyLength(bytes) && (!isUtf8(bytes) || bytes.some((byte) => byte < 0x09))

/** Removes what surrounds a secret copied from a file, a shell or source code. */
export function trimSecret(text: string): string {
  return text
    .trim()
    .replace(/^["'`“‘](.*)["'`”’][,;]?$/s, '$1')
    .trim()
}

export const looksLikeApiKey = (text: string): boolean => API_KEY.test(trimSecret(text))

export function parseApiKey(text: string): { key: string; keyName: string } {
  const key = trimSecret(text)
  const keyName = API_KEY.exec(key)?.[1]
  if (keyName) return { key, keyName }
  throw new ScopeError('invalid', 'That is not an Ably API key. A whole key reads appId.keyId:secret.')
}

export function parseCipherKey(text: string): Buffer {
  const trimmed = trimSecret(text)
  if (trimmed === '') throw new ScopeError('invalid', `The key is empty. ${ACCEPTED}`)
  if (API_KEY.test(trimmed)) throw new ScopeError('invalid', `That is an API key, which cannot decrypt. ${ACCEPTED}`)

  // No length of hex is also a valid key in base64, so this order guesses nothing.
  const hex = HEX.exec(trimmed.replace(/[\s:]/g, ''))?.[1]
  if (hex) return Buffer.from(hex, 'hex')

  // Spaces inside mark a passphrase, which could otherwise pass for base64 by its length.
  const bytes = trimmed.includes(' ') ? undefined : fromBase64(trimmed)
  if (bytes && isKeyLength(bytes)) return bytes
  const found = bytes ? `Read as base64 it has ${bytes.length * 8} bits.` : 'It is neither base64 nor hex.'
  throw new ScopeError('invalid', `That is not an AES key. ${found} ${ACCEPTED} ${ABOUT_PASSPHRASES}`)
}

/** A Concourse request, or its `encryption` block alone. */
function encryptionBlockIn(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text.trim().startsWith('"encryption"') ? `{${text}}` : text)
    return isObject(value)
      ? [value.encryption, value].find((block): block is JsonObject => isObject(block) && 'key' in block)
      : undefined
  } catch {
    return undefined
  }
}

function fromText(text: string): KeyMaterial {
  const block = encryptionBlockIn(text)
  if (!block) return { bytes: parseCipherKey(text) }
  const nonceBytes = asNumber(block.nonce_size)
  if (!/^AES-?(128-|256-)?GCM$/i.test(asString(block.algorithm) ?? 'AES-GCM'))
    throw new ScopeError('invalid', "The block's algorithm is not AES-GCM.")
  if (nonceBytes !== undefined && !(Number.isInteger(nonceBytes) && nonceBytes >= 8 && nonceBytes <= 128)) {
    throw new ScopeError('invalid', "The block's nonce_size is not a whole number from 8 to 128.")
  }
  return { bytes: parseCipherKey(asString(block.key) ?? ''), nonceBytes }
}

export const TWO_READINGS =
  'These 32 hex digits have two readings: as hex they are a 128-bit key, and as raw bytes a 256-bit one.'

/**
 * Every key that a file or a typed text may be. Only a file of exactly 32 hex digits has two: typed text is never
 * taken as raw bytes unless `format` says so.
 */
export function keyReadings(source: Buffer | string, format: KeyFormat = 'auto'): KeyMaterial[] {
  const bytes = Buffer.from(source)
  if (format === 'raw') {
    const raw = isKeyLength(bytes) ? bytes : Buffer.from(bytes.toString('latin1').replace(/\r?\n$/, ''), 'latin1')
    if (!isKeyLength(raw))
      throw new ScopeError('invalid', `As raw bytes that is ${raw.length * 8} bits, and an AES key has 128 or 256.`)
    return [{ bytes: raw }]
  }
  if (typeof source === 'string') return [fromText(source)]
  if (format === 'auto' && isRawKey(bytes)) return [{ bytes }]
  const material = fromText(decodeText(bytes))
  return format === 'auto' && bytes.length === 32 && HEX.test(bytes.toString()) ? [material, { bytes }] : [material]
}

export function onlyReading([first, second]: KeyMaterial[]): KeyMaterial {
  if (!first || second) throw new ScopeError('ambiguous', `${TWO_READINGS} Say which: as text, or as raw.`)
  return first
}
