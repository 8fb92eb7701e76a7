import type { Inspection, Verdict } from '../../shared/tokens.ts'
import { matchesResource, parseResource } from './resource.ts'
import { hasLiteralStar } from './slips.ts'
import { claimPatternFor } from './user-claim.ts'

function whyItMisses(pattern: string, channel: string): string {
  const [wanted, actual] = [parseResource(pattern), parseResource(channel)]
  if (wanted.qualifier !== '*' && wanted.qualifier !== actual.qualifier)
    return wanted.qualifier
      ? `It is only for [${wanted.qualifier}] channels.`
      : `It does not cover [${actual.qualifier}] channels. \`[*]*\` covers every kind.`
  const index = wanted.segments.findIndex(
    (segment, at) => at < actual.segments.length && segment !== '*' && segment !== actual.segments[at],
  )
  const [segment, other] = [wanted.segments[index], actual.segments[index]]
  if (segment === undefined)
    return wanted.segments.length > actual.segments.length
      ? 'It has more segments than the channel. A * needs a segment to stand for.'
      : 'The channel has more segments. Only a * at the end stands for several.'
  if (hasLiteralStar(segment))
    return `\`${segment}\` is a literal: * is a wildcard only as a whole segment, between colons.`
  return `\`${segment}\` is not \`${other}\`${segment.toLowerCase() === other?.toLowerCase() ? ': case matters' : ''}.`
}

/** May this token do this on that channel, and why each of its rules says what it does. */
export function verdictOn(
  { capability, userClaims, problems: all }: Inspection,
  operation: string,
  channel: string,
): Verdict {
  const rules = Object.entries(capability ?? {}).map(([resource, operations]) => {
    const matches = matchesResource(resource, channel)
    const grants = matches && (operations.includes('*') || operations.includes(operation))
    const reason = !matches
      ? whyItMisses(resource, channel)
      : `It covers the channel, ${grants ? 'and allows' : 'but does not list'} ${operation}.`
    return { resource, operations, grants, reason }
  })
  const problems = all.filter(({ severity }) => severity === 'error')
  const granted = rules.some(({ grants }) => grants)
  const pattern = claimPatternFor(userClaims, channel)
  const [allowed, summary]: [boolean | null, string] =
    problems.length > 0
      ? [false, `No: the token itself is at fault${granted ? ', though its capability would allow it' : ''}.`]
      : !capability
        ? [null, 'The token does not state its capability, so only its key or Ably can say.']
        : [granted, granted ? 'Yes, if its key allows it too.' : 'No: no rule allows it.']
  const userClaim = pattern === undefined ? undefined : { pattern, value: userClaims[pattern] ?? '' }
  return { allowed, operation, channel, summary, rules, userClaim, problems }
}
