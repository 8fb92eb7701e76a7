import { randomBytes } from 'node:crypto'
import { ScopeError } from '../../shared/errors.ts'
import type { DecodeError } from '../../shared/records.ts'
import { fromBase64, toBase64 } from './base64.ts'
import { GCM_TAG_BYTES, type CipherKey } from './cipher-key.ts'
import { asString, isObject, parseExact, type JsonObject } from './json.ts'
import type { Keyring } from './keyring.ts'
import type { Payload } from './payload.ts'
import { damaged } from './steps.ts'

/** Our name, in an `encoding`, for the envelope that Concourse prototypes write. Ably has no such step. */
export const GCM_STEP = 'aes-gcm'

const MAX_NONCE_BYTES = 128

export interface Opened {
  payload: Payload
  key: string
  secretFields: string[]
}

function objectIn(text: string): JsonObject | undefined {
  try {
    const { value, tooDeep } = parseExact(text)
    return isObject(value) && !tooDeep ? value : undefined
  } catch {
    return undefined
  }
}

/** The envelope's object with its decrypted fields merged in. */
export function openEnvelope(payload: Payload, keyring: Keyring): Opened | DecodeError {
  const { object, encrypted } = (payload.type === 'json' && objectIn(payload.text)) || {}
  const [nonce, sealed] = isObject(encrypted)
    ? [encrypted.nonce, encrypted.payload].map((text) => fromBase64(asString(text) ?? '!'))
    : []
  if (!nonce || !sealed) return damaged('its nonce or payload is not valid base64')
  if (nonce.length === 0 || nonce.length > MAX_NONCE_BYTES) return damaged(`its nonce has ${nonce.length} bytes`)
  if (sealed.length < GCM_TAG_BYTES) return damaged('its payload is shorter than a GCM tag')

  const keys = keyring.candidates(undefined, undefined)
  for (const key of keys) {
    const plaintext = key.openGcm(nonce, sealed)
    if (!plaintext) continue
    const secrets = objectIn(plaintext.toString())
    if (!secrets) return damaged('its secret part is not a JSON object')
    const text = JSON.stringify({ ...(isObject(object) && object), ...secrets })
    return { payload: { type: 'json', text }, key: key.name, secretFields: Object.keys(secrets) }
  }
  const failure = keyring.explainFailure(undefined, undefined)
  if (failure.code !== 'wrong-key') return failure
  const tried = keys.length === 1 ? `key \`${keys[0]?.name}\`` : 'every key'
  return {
    ...failure,
    message: `Unable to decrypt; the GCM tag fails with ${tried}. The key is wrong, or the envelope was changed.`,
  }
}

/** An envelope, as JSON text, in which `secretFields` of the object are encrypted; all of them if none is named. */
export function sealEnvelope(payload: Payload, secretFields: string[], key: CipherKey): string {
  const whole = payload.type === 'json' ? objectIn(payload.text) : undefined
  if (!whole) throw new ScopeError('invalid', 'An AES-GCM envelope holds a JSON object.')
  const absent = secretFields.find((field) => !Object.hasOwn(whole, field))
  if (absent !== undefined) throw new ScopeError('invalid', `The object has no field \`${absent}\` to keep secret.`)
  const isSecret = (field: string): boolean => secretFields.length === 0 || secretFields.includes(field)
  const part = (secret: boolean): JsonObject =>
    Object.fromEntries(Object.entries(whole).filter(([field]) => isSecret(field) === secret))
  const nonce = randomBytes(key.nonceBytes)
  const sealed = key.sealGcm(nonce, Buffer.from(JSON.stringify(part(true))))
  return JSON.stringify({ object: part(false), encrypted: { nonce: toBase64(nonce), payload: toBase64(sealed) } })
}
