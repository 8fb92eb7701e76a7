import { z } from 'zod'
import { asString, isObject } from '../../core/codec/json.ts'
import { redactText } from '../../core/formats/redact.ts'
import {
  ruleDraftSchema,
  type AppInfo,
  type AppKey,
  type KeyDraft,
  type Namespace,
  type RuleDraft,
  type RuleInfo,
} from '../../shared/control.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { KeyStore } from '../keys/key-store.ts'
import { ControlClient, type ControlAccess } from './control-client.ts'

const flag = z.boolean().nullish().transform(Boolean)
const meSchema = z.object({ account: z.object({ id: z.string() }) })
const appSchema = z.object({ id: z.string(), name: z.string().default(''), status: z.string().default('enabled') })
const namespaceSchema = z.object({ id: z.string(), persisted: flag, mutableMessages: flag })
const keySchema = z.object({
  id: z.string(),
  name: z.string().default(''),
  key: z.string().optional(),
  status: z.number().default(0),
  revocableTokens: flag,
  capability: z.record(z.string(), z.array(z.string())).default({}),
})
const ruleSchema = z.object({
  id: z.string(),
  ruleType: z.string(),
  status: z.string().default('enabled'),
  requestMode: z.string().optional(),
  source: z.object({ type: z.string().default(''), channelFilter: z.string().default('') }).nullish(),
  target: z.record(z.string(), z.unknown()).default({}),
})
type Rule = z.infer<typeof ruleSchema>

/** The fields of any kind of target that say where it sends, and are no secret. */
const DESTINATION_FIELDS = [
  'functionName',
  'streamName',
  'queueName',
  'queueId',
  'routingKey',
  'topic',
  'eventName',
  'region',
]

const keyInfoOf = ({ id, name, capability, status, revocableTokens }: z.infer<typeof keySchema>): AppKey => ({
  id,
  name,
  capability,
  revocableTokens,
  revoked: status !== 0,
})

const headersOf = ({ target: { headers } }: Rule): { name: string; value: string }[] =>
  (Array.isArray(headers) ? headers.filter(isObject) : []).map(({ name, value }) => ({
    name: String(name),
    value: String(value),
  }))

function ruleInfoOf(rule: Rule): RuleInfo {
  const { id, ruleType, status, source, target } = rule
  const url = asString(target.url) ?? ''
  const address = URL.canParse(url) ? new URL(url).host : undefined
  const settled = { ...target, headers: undefined, enveloped: target.enveloped ?? true }
  return {
    id,
    ruleType,
    status,
    source: source?.type ?? '',
    channelFilter: source?.channelFilter ?? '',
    destination: redactText(
      [address, ...DESTINATION_FIELDS.map((field) => asString(target[field]))].filter(Boolean).join(' · '),
    ),
    draft: ruleDraftSchema.safeParse({ ...rule, target: settled }).data,
    headerNames: headersOf(rule).map(({ name }) => name),
  }
}

export async function accessOf(keys: KeyStore, idOrName: string): Promise<ControlAccess> {
  const key = await keys.findOfKind(idOrName, 'control')
  return {
    token: await keys.secretOf(key.id, 'control'),
    target: (key.kind === 'control' && key.target) || { tls: true },
  }
}

/** An account's apps, keys and rules. Only `secretOfKey` gives a secret. */
export class Control {
  readonly #client: ControlClient

  constructor(access: ControlAccess) {
    this.#client = new ControlClient(access)
  }

  async apps(): Promise<AppInfo[]> {
    const { account } = await this.#client.send('GET', ['me'], meSchema)
    return this.#client.send('GET', ['accounts', account.id, 'apps'], z.array(appSchema))
  }

  async keys(app: string): Promise<AppKey[]> {
    return (await this.#client.send('GET', ['apps', app, 'keys'], z.array(keySchema))).map(keyInfoOf)
  }

  async secretOfKey(app: string, id: string): Promise<{ name: string; key: string }> {
    const found = (await this.#client.send('GET', ['apps', app, 'keys'], z.array(keySchema))).find(
      (key) => key.id === id,
    )
    if (!found?.key || found.status !== 0) throw new ScopeError('not-found', 'That key is revoked or gone.')
    return { name: found.name, key: found.key }
  }

  async createKey(app: string, draft: KeyDraft): Promise<AppKey> {
    return keyInfoOf(await this.#client.send('POST', ['apps', app, 'keys'], keySchema, draft))
  }

  async revokeKey(app: string, id: string): Promise<void> {
    await this.#client.send('POST', ['apps', app, 'keys', id, 'revoke'], z.unknown())
  }

  namespaces(app: string): Promise<Namespace[]> {
    return this.#client.send('GET', ['apps', app, 'namespaces'], z.array(namespaceSchema))
  }

  /** A change names only these settings, so that the namespace's others stay. */
  async saveNamespace(app: string, { id, ...settings }: Namespace, isNew: boolean): Promise<void> {
    if (isNew) await this.#client.send('POST', ['apps', app, 'namespaces'], namespaceSchema, { id, ...settings })
    else await this.#client.send('PATCH', ['apps', app, 'namespaces', id], namespaceSchema, settings)
  }

  async rules(app: string): Promise<RuleInfo[]> {
    return (await this.#client.send('GET', ['apps', app, 'rules'], z.array(ruleSchema))).map(ruleInfoOf)
  }

  async saveRule(app: string, draft: RuleDraft, id?: string): Promise<RuleInfo> {
    const path = ['apps', app, 'rules', ...(id === undefined ? [] : [id])]
    const current = id === undefined ? undefined : await this.#client.send('GET', path, ruleSchema)
    const { target, secrets } = targetToSend(draft, current)
    return ruleInfoOf(
      await this.#client.send(current ? 'PATCH' : 'POST', path, ruleSchema, { ...draft, target }, secrets),
    )
  }
}

/** Fills in what a view was never shown, or leaves the target out if it has not changed. */
function targetToSend(draft: RuleDraft, current: Rule | undefined): { target: object | undefined; secrets: string[] } {
  if (draft.ruleType === 'http') {
    const kept =
      current && new URL(draft.target.url).origin === new URL(String(current.target.url)).origin
        ? headersOf(current)
        : []
    if (current && !draft.target.headers && kept.length < headersOf(current).length)
      throw new ScopeError(
        'invalid',
        "The rule's headers may be secrets of its old host. Give them again to send them to the new one.",
      )
    const headers = draft.target.headers ?? kept
    return {
      target: { ...draft.target, headers },
      secrets: headers.map(({ value }) => value).filter(({ length }) => length >= 8),
    }
  }
  const { authentication } = draft.target
  const secret = authentication.authenticationMode === 'credentials' ? authentication.secretAccessKey : ''
  if (secret !== undefined) return { target: draft.target, secrets: [secret] }
  if (current && JSON.stringify(ruleInfoOf(current).draft?.target) === JSON.stringify(draft.target))
    return { target: undefined, secrets: [] }
  throw new ScopeError(
    'invalid',
    'The secret access key is needed to set the function, region or credentials. Ably does not give it back.',
  )
}
