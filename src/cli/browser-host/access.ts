import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** Any port, since an SSH tunnel may come in on another. Any other name could be a rebound DNS record. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d{1,5})?$/

export const newToken = (): string => randomBytes(24).toString('hex')

export function isToken(offered: string | null, token: string | undefined): boolean {
  if (offered === null || token === undefined) return false
  const bytes = Buffer.from(offered)
  return bytes.length === token.length && timingSafeEqual(bytes, Buffer.from(token))
}

/** The request's URL, if it is addressed to this machine and no other site sent it. */
export function localUrl({ headers: { host, origin }, url }: IncomingMessage): URL | undefined {
  if (!host || !LOOPBACK_HOST.test(host) || !url?.startsWith('/')) return undefined
  if (origin !== undefined && origin !== `http://${host}`) return undefined
  return URL.parse(`http://${host}${url}`) ?? undefined
}
