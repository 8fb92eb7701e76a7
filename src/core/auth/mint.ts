import { SignJWT } from 'jose'

export interface MintOptions {
  clientId?: string | undefined
  /** Ably stamps this, as `userClaim`, on everything that the token publishes. */
  role?: string | undefined
  ttlSeconds: number
}

/** An Ably JWT with all that its key may do: Ably gives a token what the two capabilities have in common. */
export function mintJwt(
  apiKey: string,
  { clientId, role, ttlSeconds }: MintOptions,
  now = Date.now(),
): Promise<string> {
  const colon = apiKey.indexOf(':')
  const issuedAt = Math.floor(now / 1000)
  return new SignJWT({ 'x-ably-capability': '{"[*]*":["*"]}', 'x-ably-clientId': clientId, 'ably.channel.*': role })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT', kid: apiKey.slice(0, colon) })
    .setIssuedAt(issuedAt)
    .setExpirationTime(issuedAt + ttlSeconds)
    .sign(Buffer.from(apiKey.slice(colon + 1)))
}
