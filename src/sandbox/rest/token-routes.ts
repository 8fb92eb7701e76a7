import { z } from 'zod'
import { assertSigned, issueToken, parseTokenRequest } from '../auth/token-request.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { HOUR } from '../limits.ts'
import { optional } from '../wire/fields.ts'
import { batchResult } from './batch-result.ts'
import type { Reply, RestRequest, Route } from './route.ts'

export const tokenRoutes: Route[] = [
  { method: 'POST', path: /^\/keys\/([^/]+)\/requestToken$/, handle: requestToken },
  { method: 'POST', path: /^\/keys\/([^/]+)\/revokeTokens$/, handle: revokeTokens },
]

/** RSA8. A request proves itself by its mac, or else by coming with the key. */
async function requestToken(request: RestRequest, keyName: string): Promise<Reply> {
  const tokenRequest = parseTokenRequest(await request.readBody())
  const key = request.service.apps.findKey(keyName)?.key
  if (!key || tokenRequest.keyName !== keyName) {
    throw new Refusal('unauthorized', 'The token request does not name a key of this sandbox')
  }
  if (tokenRequest.mac !== undefined) assertSigned(tokenRequest, key)
  else {
    const caller = request.authenticate()
    if (caller.token || caller.key !== key) throw new Refusal('unauthorized', 'An unsigned token request needs its key')
  }
  return { status: 200, body: issueToken(tokenRequest, key) }
}

const revocationSchema = z.object({
  targets: z.array(z.string()).min(1).max(100),
  issuedBefore: optional(z.int()),
  allowReauthMargin: optional(z.boolean()),
})

/** RSA17 */
async function revokeTokens(request: RestRequest, keyName: string): Promise<Reply> {
  const { app, key, token } = request.authenticate()
  const { revocations } = key
  if (token) throw new Refusal('keyRequired', 'Tokens are revoked with their key, not with a token')
  if (key.name !== keyName) throw new Refusal('wrongRevokingKey', 'Tokens are revoked with the key that issued them')
  if (!revocations) throw new Refusal('notRevocable', 'This key does not have revocable tokens')

  const body = parseOrRefuse(revocationSchema, await request.readBody(), 'invalidBody', 'revocation')
  const now = Date.now()
  const { targets, issuedBefore = now, allowReauthMargin } = body
  if (issuedBefore > now || issuedBefore < now - HOUR) {
    throw new Refusal('invalidParameter', 'issuedBefore must be within the past hour')
  }
  const revocation = { issuedBefore, appliesAt: now + (allowReauthMargin ? app.limits.reauthMargin : 0) }
  const result = batchResult('target', targets, (target) => {
    revocations.add(target, revocation)
    return revocation
  })
  for (const { caller, session } of request.service.connections.all()) {
    if (caller.key === key && caller.token && revocations.appliesAt(caller.token) < Infinity) session?.checkToken()
  }
  return { status: 200, body: result }
}
