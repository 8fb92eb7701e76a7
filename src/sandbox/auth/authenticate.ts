import type { Apps } from '../app/apps.ts'
import { Refusal } from '../errors.ts'
import { isSameSecret } from './api-key.ts'
import { assertClientId, type Caller } from './caller.ts'
import { endOf, verifyToken } from './token.ts'

/** What a socket's URL, an AUTH frame or a request's headers present. */
export interface Credentials {
  key?: string | undefined
  token?: string | undefined
  clientId?: string | undefined
}

const API_KEY = /^([^.:]+\.[^:]+):(.+)$/

export function authenticate(apps: Apps, { key, token, clientId }: Credentials): Caller {
  assertClientId(clientId)
  if (token !== undefined) return byToken(apps, token, clientId)
  if (key !== undefined) return byKey(apps, key, clientId)
  throw new Refusal('unauthorized', 'No API key or token was given')
}

function byKey(apps: Apps, text: string, clientId: string | undefined): Caller {
  const [, name, secret] = API_KEY.exec(text) ?? []
  if (!name || !secret) throw new Refusal('malformedCredential', 'An API key has the form appId.keyId:secret')
  const issued = apps.findKey(name)
  if (!issued || !isSameSecret(secret, issued.key.secret)) {
    throw new Refusal('unauthorized', "The API key is not this sandbox's, which makes a new one each time it starts")
  }
  return { ...issued, token: undefined, capability: issued.key.capability, clientId }
}

function byToken(apps: Apps, text: string, claimed: string | undefined): Caller {
  const { app, key, token } = verifyToken(apps, text)
  const end = endOf(token, key)
  if (end.at <= Date.now()) throw end.refusal()

  // RSA15
  const clientId = token.clientId === '*' ? claimed : token.clientId
  if (claimed !== undefined && claimed !== clientId) {
    throw new Refusal('incompatibleCredentials', "The token was not issued for this client's clientId")
  }
  return { app, key, token, capability: token.capability, clientId }
}
