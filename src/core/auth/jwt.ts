import { createHmac, timingSafeEqual } from 'node:crypto'
import { decodeJwt, decodeProtectedHeader } from 'jose'
import { z } from 'zod'
import { capabilityTextSchema, type Capability } from './capability.ts'
import { readUserClaims, type UserClaims } from './user-claim.ts'

/** A JWT taken apart. Nothing in it can be trusted until `isSignedWith` says so. */
export interface Jwt {
  header: Record<string, unknown>
  claims: Record<string, unknown>
  signedText: string
  signature: string
}

/** What an Ably JWT grants. Times are in milliseconds. */
export interface JwtGrant {
  issued: number
  expires: number
  /** Absent for everything that the key allows. */
  capability?: Capability | undefined
  clientId?: string | undefined
  revocationKey?: string | undefined
  userClaims: UserClaims
}

/** Undefined for text that is not a JWT. */
export function parseJwt(text: string): Jwt | undefined {
  const lastDot = text.lastIndexOf('.')
  try {
    const parts = { header: { ...decodeProtectedHeader(text) }, claims: decodeJwt(text) }
    return { ...parts, signedText: text.slice(0, lastDot), signature: text.slice(lastDot + 1) }
  } catch {
    return undefined
  }
}

/** Ably takes HS256 alone. Unlike jose's check this one is synchronous, so a server's frames stay in order. */
export function isSignedWith({ header, signedText, signature }: Jwt, secret: string): boolean {
  const expected = Buffer.from(createHmac('sha256', secret).update(signedText).digest('base64url'))
  const actual = Buffer.from(signature)
  return header.alg === 'HS256' && actual.length === expected.length && timingSafeEqual(actual, expected)
}

/** The Ably token that another system's JWT carries, if it does. */
export function embeddedToken({ header, claims }: Jwt): string | undefined {
  const token = header['x-ably-token'] ?? claims['x-ably-token']
  return typeof token === 'string' ? token : undefined
}

const seconds = z.number().transform((value) => Math.round(value * 1000))

/** Reads the `claims` of a JWT. */
export const jwtGrantSchema: z.ZodType<JwtGrant> = z
  .looseObject({
    iat: seconds,
    exp: seconds,
    'x-ably-capability': capabilityTextSchema.optional(),
    'x-ably-clientId': z.string().min(1).nullish(),
    'x-ably-revocation-key': z.string().optional(),
  })
  .transform((claims) => ({
    issued: claims.iat,
    expires: claims.exp,
    capability: claims['x-ably-capability'],
    clientId: claims['x-ably-clientId'] ?? undefined,
    revocationKey: claims['x-ably-revocation-key'],
    userClaims: readUserClaims(claims),
  }))
