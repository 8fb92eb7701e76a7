import { bySpecificity, matchesResource } from './resource.ts'

const PREFIX = 'ably.channel.'

/** What a JWT's issuer says of its holder, by channel pattern. Ably copies one into the `extras` of each publish. */
export type UserClaims = Readonly<Record<string, string>>

export function readUserClaims(claims: Record<string, unknown>): UserClaims {
  return Object.fromEntries(
    Object.entries(claims).flatMap(([name, value]) =>
      name.startsWith(PREFIX) && typeof value === 'string' ? [[name.slice(PREFIX.length), value]] : [],
    ),
  )
}

/** The most specific pattern that matches `channel`. */
export const claimPatternFor = (claims: UserClaims, channel: string): string | undefined =>
  Object.keys(claims)
    .filter((pattern) => matchesResource(pattern, channel))
    .sort(bySpecificity)[0]

export function chooseUserClaim(claims: UserClaims, channel: string): string | undefined {
  const best = claimPatternFor(claims, channel)
  return best === undefined ? undefined : claims[best]
}
