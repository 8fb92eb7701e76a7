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

/** The claim with the most specific pattern that matches `channel`. */
export function chooseUserClaim(claims: UserClaims, channel: string): string | undefined {
  const [best] = Object.keys(claims)
    .filter((pattern) => matchesResource(pattern, channel))
    .sort(bySpecificity)
  return best === undefined ? undefined : claims[best]
}
