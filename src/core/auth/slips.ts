import { OPERATIONS } from '../../shared/operations.ts'
import type { TokenProblem } from '../../shared/tokens.ts'
import { isObject } from '../codec/json.ts'
import type { Jwt } from './jwt.ts'

/** No clock in milliseconds reads less, and none in seconds more. */
export const LEAST_MILLISECONDS = 1e11
const DAY_MS = 86_400_000
const CLOCK_TOLERANCE_MS = 120_000

export const error = (code: string, message: string): TokenProblem => ({ code, severity: 'error', message })
export const warning = (code: string, message: string): TokenProblem => ({ code, severity: 'warning', message })

const CLAIMS = ['x-ably-capability', 'x-ably-clientId', 'x-ably-revocation-key']
const stem = (claim: string): string =>
  claim
    .toLowerCase()
    .replace(/[^a-z]/g, '')
    .replace(/^x?ably/, '')
    .replace(/ies$/, 'y')

/** A capability as it was meant, even where Ably would refuse its spelling. */
export function readCapability(
  value: unknown,
  field: string,
  problems: TokenProblem[],
): Record<string, string[]> | undefined {
  if (value === undefined || value === null) return undefined
  let parsed = value
  if (typeof value !== 'string')
    problems.push(
      error(
        'capability-not-string',
        `\`${field}\` must be a string of JSON, not an object. Pass it through JSON.stringify.`,
      ),
    )
  else {
    try {
      parsed = JSON.parse(value)
    } catch {
      // Reported below.
    }
  }
  const entries = isObject(parsed) ? Object.entries(parsed) : undefined
  if (!entries?.every((entry): entry is [string, unknown[]] => Array.isArray(entry[1]))) {
    const cause =
      typeof parsed === 'string' && parsed !== value
        ? 'was passed through JSON.stringify twice'
        : 'is not the JSON of an object with a list of operations for each channel'
    return void problems.push(
      error('capability-invalid', `\`${field}\` ${cause}. It reads like {"chat:*":["subscribe"]}.`),
    )
  }
  const capability = entries.map(
    ([resource, operations]) =>
      [resource, operations.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)))] as const,
  )
  for (const [resource, operations] of capability) {
    const unknown = operations.find(
      (operation) => operation !== '*' && !OPERATIONS.some((known) => known === operation),
    )
    if (unknown !== undefined)
      problems.push(
        error('unknown-operation', `\`${unknown}\`, on \`${resource}\`, is not an operation that Ably has.`),
      )
    if (hasLiteralStar(resource))
      problems.push(
        warning(
          'literal-wildcard',
          `The * in \`${resource}\` is a plain character. A wildcard is a whole segment, as in \`chat:*\`.`,
        ),
      )
  }
  return Object.fromEntries(capability)
}

export const hasLiteralStar = (resource: string): boolean =>
  resource
    .replace(/^\[[^\]]*\]/, '')
    .split(':')
    .some((segment) => segment !== '*' && segment.includes('*'))

/** The claim that was meant by a near miss of its name, if there is one. */
export const misspelled = ({ claims }: Jwt, wanted: string): string | undefined =>
  wanted in claims ? undefined : Object.keys(claims).find((claim) => stem(claim) === stem(wanted))

export function jwtSlips(jwt: Jwt): TokenProblem[] {
  const { header, claims } = jwt
  const problems: TokenProblem[] = []
  if (typeof header.kid !== 'string')
    problems.push(
      error(
        'no-kid',
        `The header has no \`kid\`${'kid' in claims ? ': it is among the claims instead' : ''}. It must hold the key's name, the part before the colon.`,
      ),
    )
  else if (header.kid.includes(':'))
    problems.push(
      error(
        'secret-in-kid',
        'The `kid` holds the whole API key, so anyone with this token has its secret. Revoke that key, and put only its name there.',
      ),
    )
  if (header.alg !== 'HS256') problems.push(error('wrong-algorithm', 'Ably takes only the algorithm HS256.'))
  for (const wanted of CLAIMS) {
    const written = misspelled(jwt, wanted)
    if (written)
      problems.push(
        error('misspelled-claim', `The claim \`${written}\` means nothing to Ably. It is spelled \`${wanted}\`.`),
      )
  }
  if (!('x-ably-capability' in claims) && !misspelled(jwt, 'x-ably-capability'))
    problems.push(warning('no-capability', 'It has no `x-ably-capability`, so nothing narrows what its key allows.'))
  if (!['string', 'undefined'].includes(typeof (claims['x-ably-clientId'] ?? undefined)))
    problems.push(error('client-id-not-string', '`x-ably-clientId` must be a string.'))
  for (const field of ['iat', 'exp']) {
    const time = claims[field]
    if (typeof time !== 'number')
      problems.push(error('time-missing', `\`${field}\` must be there, as a number of seconds since 1970.`))
    else if (time >= LEAST_MILLISECONDS)
      problems.push(error('time-in-milliseconds', `\`${field}\` is in milliseconds. A JWT counts seconds.`))
  }
  return problems
}

export function lifeSlips(issued: number | undefined, expires: number | undefined, now: number): TokenProblem[] {
  return [
    expires !== undefined && expires <= now && error('expired', 'It has expired.'),
    issued !== undefined &&
      issued > now + CLOCK_TOLERANCE_MS &&
      error('issued-in-future', "It was issued in the future. Check the issuer's clock."),
    issued !== undefined &&
      expires !== undefined &&
      expires - issued > DAY_MS &&
      error('life-too-long', 'It lives longer than the 24 hours that Ably allows.'),
  ].filter((problem) => problem !== false)
}

export function requestSlips(
  timestamp: number | undefined,
  ttl: number | undefined,
  nonce: unknown,
  now: number,
): TokenProblem[] {
  const inSeconds = timestamp !== undefined && timestamp < LEAST_MILLISECONDS
  return [
    timestamp === undefined && error('time-missing', '`timestamp` must be there, in milliseconds since 1970.'),
    inSeconds && error('time-in-seconds', '`timestamp` is in seconds. A token request counts milliseconds.'),
    !inSeconds &&
      Math.abs(now - (timestamp ?? now)) > CLOCK_TOLERANCE_MS &&
      warning('stale', 'It is more than two minutes from now, so Ably would no longer take it.'),
    ttl !== undefined &&
      ttl > 0 &&
      ttl <= 3600 &&
      warning('ttl-in-seconds', `\`ttl\` counts milliseconds, so this token would live ${ttl / 1000} seconds.`),
    (ttl ?? 0) > DAY_MS && error('life-too-long', 'It asks for longer than the 24 hours that Ably allows.'),
    !(typeof nonce === 'string' && nonce.length >= 16) && error('short-nonce', '`nonce` needs at least 16 characters.'),
  ].filter((problem) => problem !== false)
}
