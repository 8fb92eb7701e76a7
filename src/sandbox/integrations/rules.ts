import { applyChannelFilter } from '../../core/integrations/channel-filter.ts'
import type { RuleDraft } from '../../shared/control.ts'
import { isLoopback } from '../../shared/endpoint.ts'
import { messageOf } from '../../shared/errors.ts'
import type { ApiKey } from '../auth/api-key.ts'
import { Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import type { AppEvent } from './events.ts'
import { Webhook } from './webhook.ts'

const MAX_RULES = 50
const REMEMBERED_CHANNELS = 10_000

export interface StoredRule {
  id: string
  draft: RuleDraft
  created: number
  modified: number
  /** A Lambda rule has none: it is kept, and never invoked. */
  webhook: Webhook | undefined
  matches: Map<string, boolean>
}

function passes({ draft, matches }: StoredRule, channel: string): boolean {
  let verdict = matches.get(channel)
  if (verdict !== undefined) return verdict
  try {
    verdict = applyChannelFilter(draft.source.channelFilter, [channel]).length > 0
  } catch {
    verdict = false
  }
  if (matches.size >= REMEMBERED_CHANNELS) matches.clear()
  matches.set(channel, verdict)
  return verdict
}

/** An app's integration rules. */
export class Rules {
  readonly all = new Map<string, StoredRule>()
  readonly #appId: string
  readonly #findKey: (id: string) => ApiKey | undefined

  constructor(appId: string, findKey: (id: string) => ApiKey | undefined) {
    this.#appId = appId
    this.#findKey = findKey
  }

  save(draft: RuleDraft, id = randomId(6)): StoredRule {
    this.#check(draft)
    const earlier = this.all.get(id)
    if (!earlier && this.all.size >= MAX_RULES)
      throw new Refusal('unprocessable', `An app has at most ${MAX_RULES} rules`)
    let webhook = earlier?.webhook
    if (draft.ruleType === 'http')
      (webhook ??= new Webhook(draft, { appId: this.#appId, ruleId: id }, this.#findKey)).rule = draft
    const rule = {
      id,
      draft,
      webhook,
      created: earlier?.created ?? Date.now(),
      modified: Date.now(),
      matches: new Map(),
    }
    this.all.set(id, rule)
    return rule
  }

  fire(event: AppEvent): void {
    for (const rule of this.all.values()) {
      const { status, source } = rule.draft
      if (status === 'enabled' && source.type === event.source && passes(rule, event.channel)) rule.webhook?.add(event)
    }
  }

  close(): void {
    for (const { webhook } of this.all.values()) webhook?.stop()
  }

  #check({ ruleType, target, source }: RuleDraft): void {
    try {
      applyChannelFilter(source.channelFilter, [])
    } catch (error) {
      throw new Refusal('unprocessable', messageOf(error))
    }
    if (ruleType !== 'http') {
      if (target.authentication.authenticationMode === 'credentials' && !target.authentication.secretAccessKey)
        throw new Refusal('unprocessable', 'secretAccessKey is missing')
    } else if (!isLoopback(new URL(target.url).hostname))
      throw new Refusal('unprocessable', 'The sandbox delivers only to this machine')
    else if (target.signingKeyId !== null && !this.#findKey(target.signingKeyId))
      throw new Refusal('unprocessable', 'signingKeyId is not a key of this app')
  }
}
