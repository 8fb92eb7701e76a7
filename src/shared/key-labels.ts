import { describeTarget } from './endpoint.ts'
import type { KeyInfo } from './keys.ts'
import type { Credential } from './profiles.ts'

export const KIND_NAMES: Record<KeyInfo['kind'], string> = {
  cipher: 'cipher key',
  api: 'API key',
  token: 'token',
  'auth-url': 'auth URL',
  control: 'access token',
}

export const CREDENTIAL_NAMES: Record<Credential['type'], string> = {
  key: 'API key',
  jwt: 'Minted JWT',
  token: 'Pasted token',
  'auth-url': 'Auth URL',
}

/** The kind of secret that each kind of credential is made from. */
export const KIND_FOR_CREDENTIAL: Record<Credential['type'], Exclude<KeyInfo['kind'], 'cipher' | 'control'>> = {
  key: 'api',
  jwt: 'api',
  token: 'token',
  'auth-url': 'auth-url',
}

export const kindLabel = (key: KeyInfo): string => (key.kind === 'cipher' ? `AES-${key.bits}` : KIND_NAMES[key.kind])

/** The public part of a key: what it is for, or whom it identifies. */
export function purposeOf(key: KeyInfo): string {
  if (key.kind === 'cipher') return key.channels.join(', ') || 'any channel'
  if (key.kind === 'control') return `the Control API of ${describeTarget(key.target ?? { tls: true })}`
  if (key.kind !== 'token') return key.kind === 'api' ? key.keyName : key.origin
  const expiry = key.expiresAt && `until ${new Date(key.expiresAt).toISOString().slice(0, 16)}Z`
  return [key.clientId, expiry].filter(Boolean).join(', ')
}
