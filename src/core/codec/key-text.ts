import { ScopeError } from '../../shared/errors.ts'
import { fromBase64 } from './base64.ts'

const API_KEY = /^([\w-]+\.[\w-]+):[\w+/=.-]+$/
const HEX = /^(?:0x)?((?:[\da-f]{32}){1,2})$/i
const ACCEPTED = 'A cipher key is 16 or 32 bytes, written in base64, base64url or hex.'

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
  if (bytes?.length === 16 || bytes?.length === 32) return bytes
  const found = bytes ? `Read as base64 it has ${bytes.length * 8} bits.` : 'It is neither base64 nor hex.'
  throw new ScopeError('invalid', `That is not an AES key. ${found} ${ACCEPTED} A passphrase is not a key.`)
}
