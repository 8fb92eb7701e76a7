import { createHmac } from 'node:crypto'

const part = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url')

/** A JWT of `key` that lasts ten minutes and may do everything, unless `claims` say otherwise. */
export function mintJwt(key: string, claims: object = {}, header: object = {}): string {
  const [kid, secret = ''] = key.split(':')
  const iat = Math.floor(Date.now() / 1000)
  const defaults = { iat, exp: iat + 600, 'x-ably-capability': '{"[*]*":["*"]}' }
  const text = `${part({ typ: 'JWT', alg: 'HS256', kid, ...header })}.${part({ ...defaults, ...claims })}`
  return `${text}.${createHmac('sha256', secret).update(text).digest('base64url')}`
}
