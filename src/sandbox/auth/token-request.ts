import { z } from 'zod'
import { capabilityTextSchema, capabilityToText } from '../../core/auth/capability.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { HOUR } from '../limits.ts'
import { optional, wholeNumber } from '../wire/fields.ts'
import { CLOCK_TOLERANCE, isSameSecret, type ApiKey } from './api-key.ts'
import { sealToken } from './token.ts'

// A request that has passed through a query string has its numbers as text.
const milliseconds = z.union([z.int().nonnegative(), wholeNumber], 'expected a whole number of milliseconds')

/** TE2 to TE6 */
const requestSchema = z.object({
  keyName: z.string(),
  ttl: optional(milliseconds),
  capability: optional(z.string()),
  clientId: optional(z.string()),
  timestamp: milliseconds,
  nonce: optional(z.string()),
  mac: optional(z.string()),
})

export type TokenRequest = z.output<typeof requestSchema>

export function parseTokenRequest(body: unknown): TokenRequest {
  return parseOrRefuse(requestSchema, body, 'invalidParameter', 'token request')
}

/** RSA9g */
export function assertSigned(request: TokenRequest, key: ApiKey): void {
  const { keyName, ttl, capability, clientId, timestamp, nonce = '', mac = '' } = request
  const signedText = [keyName, ttl || '', capability, clientId, timestamp, nonce, ''].join('\n')
  if (!isSameSecret(mac, key.sign(signedText))) {
    throw new Refusal('unauthorized', "The token request's mac does not match its content")
  }
  if (nonce.length < 16) throw new Refusal('invalidParameter', 'A nonce has at least 16 characters')
}

/** Answers a request that is known to come from the holder of `key` with TokenDetails (TD1). */
export function issueToken({ ttl, capability, clientId, timestamp, nonce }: TokenRequest, key: ApiKey) {
  const issued = Date.now()
  if (Math.abs(timestamp - issued) > CLOCK_TOLERANCE) {
    throw new Refusal('staleTokenRequest', "The token request's timestamp is more than 2 minutes from now")
  }
  if (clientId === '') throw new Refusal('invalidClientId', 'A clientId cannot be empty')
  if (ttl && ttl > key.maxTokenTtl) {
    throw new Refusal('invalidParameter', `The ttl of a token of this key is at most ${key.maxTokenTtl}`)
  }
  const wanted = capability
    ? parseOrRefuse(capabilityTextSchema, capability, 'invalidParameter', 'capability')
    : undefined
  const token = { issued, expires: issued + (ttl || HOUR), capability: key.grant(wanted), clientId }
  if (nonce) key.spendNonce(nonce, timestamp)
  return { ...token, token: sealToken(key, token), keyName: key.name, capability: capabilityToText(token.capability) }
}
