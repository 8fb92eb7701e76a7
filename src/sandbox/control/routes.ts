import { z } from 'zod'
import { capabilitySchema } from '../../core/auth/capability.ts'
import { isObject } from '../../core/codec/json.ts'
import { namespaceSchema, ruleDraftSchema } from '../../shared/control.ts'
import type { App, Namespace } from '../app/app.ts'
import { isSameSecret, type ApiKey } from '../auth/api-key.ts'
import { errorInfo, parseOrRefuse, Refusal } from '../errors.ts'
import type { StoredRule } from '../integrations/rules.ts'
import type { Reply, RestRequest, Route } from '../rest/route.ts'

export const CONTROL_PREFIX = '/v1/'
const ACCOUNT = { id: 'sandbox', name: 'Sandbox' }
const CAPABILITIES = ['app', 'key', 'namespace', 'rule'].flatMap((thing) => [`read:${thing}`, `write:${thing}`])
const MAX_PER_APP = 100

const keySchema = z.strictObject({
  name: z.string().min(1),
  capability: capabilitySchema,
  revocableTokens: z.boolean().nullish(),
})

function found<Thing>(thing: Thing | undefined, what: string): Thing {
  if (thing === undefined) throw new Refusal('notFound', `${what} not found`)
  return thing
}

const keyReply = (app: App, { id, label, text, capability, revoked, revocations, created }: ApiKey): object => ({
  appId: app.id,
  id,
  name: label,
  key: text,
  capability,
  status: Number(revoked),
  revocableTokens: revocations !== undefined,
  created,
  modified: created,
})

const namespaceReply = (app: App, { id, persisted = false, mutableMessages = false }: Namespace): object => ({
  appId: app.id,
  id,
  persisted,
  mutableMessages,
})

function ruleReply(app: App, { id, draft, created, modified }: StoredRule): object {
  const target =
    draft.ruleType === 'http'
      ? draft.target
      : { ...draft.target, authentication: { ...draft.target.authentication, secretAccessKey: undefined } }
  return { id, appId: app.id, version: '1.2', ...draft, target, created, modified }
}

async function createKey(app: App, request: RestRequest): Promise<object> {
  const { name, capability, revocableTokens } = parseOrRefuse(
    keySchema,
    await request.readBody(),
    'unprocessable',
    'key',
  )
  if (app.keys.length >= MAX_PER_APP) throw new Refusal('unprocessable', `An app has at most ${MAX_PER_APP} keys`)
  return keyReply(app, app.addKey({ label: name, capability, revocableTokens: revocableTokens ?? false }))
}

function revokeKey(app: App, { service: { connections } }: RestRequest, id: string): string {
  const key = found(app.findKey(`${app.id}.${id}`), 'Key')
  key.revoked = true
  for (const connection of connections.all().filter(({ caller }) => caller.key === key)) {
    if (connection.session) connection.session.fail(errorInfo('keyRevoked', 'The API key has been revoked'))
    else connections.end(connection)
  }
  return ''
}

async function saveNamespace(app: App, request: RestRequest, id?: string): Promise<object> {
  const body = await request.readBody()
  const given =
    id === undefined ? body : { ...found(app.namespaces.get(id), 'Namespace'), ...(isObject(body) && body), id }
  const namespace = parseOrRefuse(namespaceSchema, given, 'unprocessable', 'namespace')
  if (id === undefined && app.namespaces.has(namespace.id)) throw new Refusal('unprocessable', 'That namespace exists')
  if (id === undefined && app.namespaces.size >= MAX_PER_APP)
    throw new Refusal('unprocessable', `An app has at most ${MAX_PER_APP} namespaces`)
  app.setNamespace(namespace)
  return namespaceReply(app, namespace)
}

async function saveRule(app: App, request: RestRequest, id?: string): Promise<object> {
  const body = await request.readBody()
  const earlier = id === undefined ? undefined : found(app.rules.all.get(id), 'Rule').draft
  if (!isObject(body) || (earlier && body.ruleType !== earlier.ruleType))
    throw new Refusal('unprocessable', "The body must hold the rule's ruleType")
  const merged = (field: 'source' | 'target'): object => ({
    ...earlier?.[field],
    ...(isObject(body[field]) && body[field]),
  })
  const draft = parseOrRefuse(
    ruleDraftSchema,
    { ...earlier, ...body, source: merged('source'), target: merged('target') },
    'unprocessable',
    'rule',
  )
  return ruleReply(app, app.rules.save(draft, id))
}

function route(
  method: Route['method'],
  path: string,
  answer: (request: RestRequest, ...segments: string[]) => Reply['body'] | Promise<Reply['body']>,
  status = 200,
): Route {
  return {
    method,
    path: new RegExp(`^${CONTROL_PREFIX}${path.replaceAll('*', '([^/]+)')}$`),
    async handle(request, ...segments) {
      if (!isSameSecret(request.authorization ?? '', `Bearer ${request.service.accessToken}`))
        throw new Refusal(
          'accessDenied',
          "The access token is not this sandbox's, which makes a new one each time it starts",
        )
      return { status, body: await answer(request, ...segments) }
    },
  }
}

const appRoute = (
  method: Route['method'],
  path: string,
  answer: (app: App, request: RestRequest, id: string) => Reply['body'] | Promise<Reply['body']>,
  status?: number,
): Route =>
  route(
    method,
    `apps/*/${path}`,
    (request, appId = '', id = '') => answer(found(request.service.apps.find(appId), 'App'), request, id),
    status,
  )

/** The part of Ably's Control API that concerns apps, keys, namespaces and rules. */
export const controlRoutes: Route[] = [
  route('GET', 'me', () => ({
    account: ACCOUNT,
    token: { id: 'sandbox', name: 'Sandbox', capabilities: CAPABILITIES, expires_at: null, last_used_at: null },
  })),
  route('GET', 'accounts/*/apps', ({ service }, account) =>
    found(account === ACCOUNT.id ? service.apps.all() : undefined, 'Account').map(({ id, name }) => ({
      accountId: ACCOUNT.id,
      id,
      name,
      status: 'enabled',
      tlsOnly: false,
    })),
  ),
  appRoute('GET', 'keys', (app) => app.keys.map((key) => keyReply(app, key))),
  appRoute('POST', 'keys', createKey, 201),
  appRoute('POST', 'keys/*/revoke', revokeKey),
  appRoute('GET', 'namespaces', (app) =>
    [...app.namespaces.values()].map((namespace) => namespaceReply(app, namespace)),
  ),
  appRoute('POST', 'namespaces', (app, request) => saveNamespace(app, request), 201),
  appRoute('PATCH', 'namespaces/*', saveNamespace),
  appRoute('GET', 'rules', (app) => [...app.rules.all.values()].map((rule) => ruleReply(app, rule))),
  appRoute('GET', 'rules/*', (app, _request, id) => ruleReply(app, found(app.rules.all.get(id), 'Rule'))),
  appRoute('POST', 'rules', (app, request) => saveRule(app, request), 201),
  appRoute('PATCH', 'rules/*', saveRule),
]
