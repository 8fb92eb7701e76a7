import { z } from 'zod'
import { capabilitySchema, type Capability } from '../../core/auth/capability.ts'
import { embeddedToken, isSignedWith, jwtGrantSchema, parseJwt, type Jwt } from '../../core/auth/jwt.ts'
import type { UserClaims } from '../../core/auth/user-claim.ts'
import type { Apps, IssuedKey } from '../app/apps.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import { decode } from '../wire/codec.ts'
import { CLOCK_TOLERANCE, isSameSecret, type ApiKey } from './api-key.ts'

/** What an Ably token or a JWT grants, once it is cut down to its key's capability. */
export interface Token {
  issued: number
  expires: number
  capability: Capability
  /** `*` lets the holder be anyone (RSA7b4). */
  clientId?: string | undefined
  revocationKey?: string | undefined
  userClaims?: UserClaims
}

export interface VerifiedToken extends IssuedKey {
  token: Token
}

const SEALED = /^([\w-]+)\.([\w-]+)~([\w-]+)~([\w-]+)$/

const sealedSchema = z.object({
  issued: z.number(),
  expires: z.number(),
  capability: capabilitySchema,
  clientId: z.string().optional(),
})

const sealOf = (key: ApiKey, content: string) => Buffer.from(key.sign(content), 'base64').toString('base64url')

/** The text of an Ably token. It holds what it grants under the key's signature, so the sandbox keeps no record. */
export function sealToken(key: ApiKey, token: Token): string {
  const content = Buffer.from(JSON.stringify({ ...token, salt: randomId(8) })).toString('base64url')
  return `${key.name}~${content}~${sealOf(key, content)}`
}

/** Checks that `text` comes from one of the sandbox's keys, but not that it is still valid. */
export function verifyToken(apps: Apps, text: string): VerifiedToken {
  if (text.split('.').length !== 3) return unseal(apps, text)
  const jwt = parseJwt(text)
  if (!jwt) throw new Refusal('invalidJwt', 'The JWT is not well formed')
  const inner = embeddedToken(jwt)
  return inner === undefined ? verifyJwt(apps, jwt) : verifyToken(apps, inner)
}

function unseal(apps: Apps, text: string): VerifiedToken {
  const [, appId, keyId, content, seal] = SEALED.exec(text) ?? []
  if (!content || !seal) throw new Refusal('invalidToken', "The token is neither a JWT nor one of the sandbox's")
  const issuer = apps.findKey(`${appId}.${keyId}`)
  if (!issuer || !isSameSecret(seal, sealOf(issuer.key, content))) {
    throw new Refusal('tokenUnrecognised', 'The token was not issued by this sandbox')
  }
  const fields = decode(Buffer.from(content, 'base64url'), 'json', 'invalidToken')
  return admit(issuer, parseOrRefuse(sealedSchema, fields, 'invalidToken', 'token'))
}

function verifyJwt(apps: Apps, jwt: Jwt): VerifiedToken {
  const { kid } = jwt.header
  if (typeof kid !== 'string') throw new Refusal('invalidJwt', "The JWT's header names no key in kid")
  const issuer = apps.findKey(kid)
  if (!issuer) throw new Refusal('notFound', "The JWT's kid is not a key of this sandbox")
  if (!isSignedWith(jwt, issuer.key.secret)) {
    throw new Refusal('unauthorized', "The JWT is not signed by HS256 with its key's secret")
  }
  return admit(issuer, parseOrRefuse(jwtGrantSchema, jwt.claims, 'invalidJwt', 'JWT'))
}

/** Whoever has a key's secret can sign anything, so what is signed is still held to the key's limits. */
function admit(issuer: IssuedKey, signed: Omit<Token, 'capability'> & { capability?: Capability }): VerifiedToken {
  const { key } = issuer
  if (signed.expires - Math.min(signed.issued, Date.now() + CLOCK_TOLERANCE) > key.maxTokenTtl) {
    throw new Refusal('invalidParameter', `A token of this key may last at most ${key.maxTokenTtl / 1000} seconds`)
  }
  return { ...issuer, token: { ...signed, capability: key.grant(signed.capability) } }
}

export const tokenExpired = () => new Refusal('tokenExpired', 'The token has expired')

/** When and why `token` stops being valid. */
export function endOf(token: Token, key: ApiKey): { at: number; revoked: boolean; refusal(): Refusal } {
  const revokedAt = key.revocations?.appliesAt(token) ?? Infinity
  if (token.expires <= revokedAt) return { at: token.expires, revoked: false, refusal: tokenExpired }
  return { at: revokedAt, revoked: true, refusal: () => new Refusal('tokenRevoked', 'The token has been revoked') }
}
