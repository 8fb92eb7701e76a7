import { SignJWT } from 'jose'
import type { UserClaims } from './user-claim.ts'

export interface MintOptions {
  clientId?: string | undefined
  /** Ably stamps this, as `userClaim`, on everything that the token publishes. */
  role?: string | undefined
  ttlSeconds: number
  /** JSON text. By default all: Ably gives a token what it has in common with its key. */
  capability?: string | undefined
  userClaims?: UserClaims
  revocationKey?: string | undefined
}

export function mintJwt(apiKey: string, options: MintOptions, now = Date.now()): Promise<string> {
  const { clientId, role, ttlSeconds, capability = '{"[*]*":["*"]}', userClaims = {}, revocationKey } = options
  const colon = apiKey.indexOf(':')
  const issuedAt = Math.floor(now / 1000)
  return new SignJWT({
    'x-ably-capability': capability,
    'x-ably-clientId': clientId,
    'x-ably-revocation-key': revocationKey,
    'ably.channel.*': role,
    ...Object.fromEntries(Object.entries(userClaims).map(([pattern, value]) => [`ably.channel.${pattern}`, value])),
  })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT', kid: apiKey.slice(0, colon) })
    .setIssuedAt(issuedAt)
    .setExpirationTime(issuedAt + ttlSeconds)
    .sign(Buffer.from(apiKey.slice(colon + 1)))
}
