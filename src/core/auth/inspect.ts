import { createHmac } from 'node:crypto'
import { ScopeError } from '../../shared/errors.ts'
import type { Inspection, TokenProblem } from '../../shared/tokens.ts'
import { asString, isObject, type JsonObject } from '../codec/json.ts'
import { looksLikeApiKey, trimSecret } from '../codec/key-text.ts'
import { embeddedToken, isSignedWith, parseJwt, type Jwt } from './jwt.ts'
import { error, jwtSlips, LEAST_MILLISECONDS, lifeSlips, misspelled, readCapability, requestSlips } from './slips.ts'
import { looksLikeToken } from './token-text.ts'
import { readUserClaims } from './user-claim.ts'

/** Gives the whole API key with that name, if it is at hand. */
export type KeyFinder = (keyName: string | undefined) => Promise<string | undefined>

const secretOf = (key: string): string => key.slice(key.indexOf(':') + 1)
const numberOf = (value: unknown): number | undefined =>
  (typeof value === 'number' || (typeof value === 'string' && value !== '')) && Math.abs(Number(value)) < 8e15
    ? Number(value)
    : undefined

function timeOfClaim(value: unknown): number | undefined {
  const time = numberOf(value)
  return time === undefined || Math.abs(time) >= LEAST_MILLISECONDS ? time : Math.round(time * 1000)
}

async function inspectJwt(jwt: Jwt, findKey: KeyFinder, now: number): Promise<Inspection> {
  const { header, claims } = jwt
  const keyName = asString(header.kid)?.replace(/:.*/s, '')
  const [issued, expires] = [timeOfClaim(claims.iat), timeOfClaim(claims.exp)]
  const problems = [...jwtSlips(jwt), ...lifeSlips(issued, expires, now)]
  const meant = misspelled(jwt, 'x-ably-capability')
  const key = await findKey(keyName)
  const valid = key !== undefined && isSignedWith(jwt, secretOf(key))
  if (key && !valid) {
    const cause = isSignedWith(jwt, key)
      ? 'It was signed with the whole API key. Sign with the secret alone, the part after the colon.'
      : 'It was not signed with this key, or was changed afterwards.'
    problems.push(error('bad-signature', cause))
  }
  return {
    type: 'jwt',
    keyName,
    issued,
    expires,
    clientId: asString(claims['x-ably-clientId']),
    capability: meant ? undefined : readCapability(claims['x-ably-capability'], 'x-ably-capability', problems),
    userClaims: readUserClaims(claims),
    revocationKey: asString(claims['x-ably-revocation-key']),
    signature: key ? (valid ? 'valid' : 'invalid') : 'no-key',
    problems,
  }
}

async function inspectRequest(request: JsonObject, findKey: KeyFinder, now: number): Promise<Inspection> {
  const [keyName, clientId] = [asString(request.keyName), asString(request.clientId)]
  const [timestamp, ttl] = [numberOf(request.timestamp), numberOf(request.ttl)]
  const problems = requestSlips(timestamp, ttl, request.nonce, now)
  const key = await findKey(keyName)
  // RSA9g
  const signed = [
    keyName,
    ttl || '',
    asString(request.capability),
    clientId,
    timestamp,
    asString(request.nonce),
    '',
  ].join('\n')
  const valid = key !== undefined && createHmac('sha256', secretOf(key)).update(signed).digest('base64') === request.mac
  if (!request.mac) problems.push(error('unsigned', 'It has no `mac`, so only a holder of the key can use it.'))
  else if (key && !valid)
    problems.push(error('bad-signature', 'Its `mac` was not made with this key, or a field was changed afterwards.'))
  return {
    type: 'token-request',
    keyName: keyName?.replace(/:.*/s, ''),
    clientId,
    issued: timestamp,
    expires: timestamp && timestamp + (ttl || 3_600_000),
    capability: readCapability(request.capability, 'capability', problems),
    userClaims: {},
    signature: key ? (valid ? 'valid' : 'invalid') : 'no-key',
    problems,
  }
}

function inspectDetails(details: JsonObject, now: number): Inspection {
  const [issued, expires] = [numberOf(details.issued), numberOf(details.expires)]
  const problems: TokenProblem[] = lifeSlips(issued, expires, now)
  return {
    type: 'token-details',
    keyName: asString(details.keyName),
    clientId: asString(details.clientId),
    issued,
    expires,
    capability: readCapability(
      isObject(details.capability) ? JSON.stringify(details.capability) : details.capability,
      'capability',
      problems,
    ),
    userClaims: {},
    signature: 'none',
    problems,
  }
}

function objectIn(text: string): JsonObject | undefined {
  if (!text.startsWith('{')) return undefined
  try {
    return JSON.parse(text) as JsonObject
  } catch {
    // The parser's own message would quote the token.
    throw new ScopeError('invalid', 'That starts like JSON, but is not valid JSON. It may be cut short.')
  }
}

const OPAQUE: Inspection = { type: 'token', userClaims: {}, signature: 'none', problems: [] }

/** Reads a JWT, token details or a token request, and finds what Ably would refuse in it. */
export async function inspectToken(text: string, findKey: KeyFinder, now = Date.now()): Promise<Inspection> {
  const trimmed = trimSecret(text)
  const object = objectIn(trimmed)
  if (object && 'keyName' in object && !('token' in object)) return inspectRequest(object, findKey, now)
  const token = (asString(object?.token) ?? trimmed).replace(/^(authorization:\s*)?bearer\s+/i, '').replace(/\s/g, '')
  // A REST request carries its token in base64.
  const jwt = parseJwt(token) ?? parseJwt(Buffer.from(token, 'base64').toString())
  if (jwt && !embeddedToken(jwt)) return inspectJwt(jwt, findKey, now)
  if (object && typeof object.token === 'string') return inspectDetails(object, now)
  if (looksLikeApiKey(trimmed)) throw new ScopeError('invalid', 'That is an API key, not a token.')
  if (!jwt && token.startsWith('eyJ'))
    throw new ScopeError(
      'invalid',
      'That starts like a JWT, but is cut short or damaged. A JWT has three parts, with dots between.',
    )
  if (jwt || looksLikeToken(token)) return OPAQUE
  throw new ScopeError('invalid', 'That is not a JWT, an Ably token, token details or a token request.')
}
