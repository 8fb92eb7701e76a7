import { decodeJwt } from 'jose'
import { isLoopback } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import { asNumber, asString, isObject, type JsonObject } from '../codec/json.ts'
import { looksLikeApiKey, trimSecret } from '../codec/key-text.ts'

/** What a token says of itself. Nothing here is verified: that is Ably's job. */
export interface TokenFacts {
  clientId?: string | undefined
  expiresAt?: number | undefined
}

const TOKEN = /^[\w-]+\.[\w+/=~.-]{20,}$/
/** The last moment that a `Date` can hold. */
const MAX_TIME = 8.64e15

const timeOf = (ms: number | undefined): number | undefined =>
  ms !== undefined && Math.abs(ms) <= MAX_TIME ? ms : undefined

export function factsOfJwt(token: string): TokenFacts {
  try {
    const claims = decodeJwt(token)
    const seconds = asNumber(claims.exp)
    return { clientId: asString(claims['x-ably-clientId']), expiresAt: timeOf(seconds && seconds * 1000) }
  } catch {
    return {}
  }
}

function tokenDetailsIn(text: string): JsonObject | undefined {
  try {
    const details: unknown = JSON.parse(text)
    return isObject(details) ? details : undefined
  } catch {
    return undefined
  }
}

const withoutScheme = (text: string): string => trimSecret(text).replace(/^Bearer\s+/i, '')

export const looksLikeToken = (text: string): boolean =>
  TOKEN.test(asString(tokenDetailsIn(text)?.token) ?? withoutScheme(text))

/** A JWT, an Ably token, or the token details that hold one. */
export function parseToken(text: string): TokenFacts & { token: string } {
  const details = tokenDetailsIn(text)
  const token = asString(details?.token) ?? withoutScheme(text)
  if (!TOKEN.test(token)) {
    const found = looksLikeApiKey(text)
      ? 'That is an API key'
      : details?.mac
        ? 'That is a token request'
        : 'That is not a token'
    throw new ScopeError('invalid', `${found}. Paste a JWT, an Ably token, or token details in JSON.`)
  }
  const facts = factsOfJwt(token)
  return {
    token,
    clientId: asString(details?.clientId) ?? facts.clientId,
    expiresAt: timeOf(asNumber(details?.expires)) ?? facts.expiresAt,
  }
}

export const looksLikeUrl = (text: string): boolean => /^https?:\/\//i.test(trimSecret(text))

export function parseAuthUrl(text: string): URL {
  const trimmed = trimSecret(text)
  if (!looksLikeUrl(trimmed) || !URL.canParse(trimmed))
    throw new ScopeError('invalid', 'That is not a URL. An auth URL starts with https://.')
  const url = new URL(trimmed)
  if (url.protocol === 'https:' || isLoopback(url.hostname)) return url
  throw new ScopeError('invalid', 'An auth URL hands out tokens, so it must use https unless it is on this machine.')
}
