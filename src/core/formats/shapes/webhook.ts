import { ITEM_FIELDS, ITEM_KINDS } from '../../../shared/protocol.ts'
import { asString, isObject, type JsonObject } from '../../codec/json.ts'
import type { Findings, Shape } from './shape.ts'
import { readList } from './wire-message.ts'

const NO_MESSAGES = 'Lifecycle and occupancy events hold no messages, and were passed over.'

/** By the list's name: `source` is not always in step with it. */
function readLists(holder: JsonObject, findings: Findings): boolean {
  const channel = asString(holder.channel) ?? asString(holder.channelId)
  const kinds = ITEM_KINDS.filter((kind) => Array.isArray(holder[ITEM_FIELDS[kind]]))
  for (const kind of kinds) readList(holder[ITEM_FIELDS[kind]] as unknown[], findings, { kind, channel })
  return kinds.length > 0
}

/** What a webhook, a Lambda rule or a queue gets with enveloping on. */
export const envelope: Shape = {
  name: 'enveloped events',
  read(value, findings) {
    if (readLists(value, findings)) return true
    const isEvent = asString(value.source)?.startsWith('channel.') && ('ruleId' in value || 'webhookId' in value)
    if (isEvent && !(isObject(value.data) && readLists(value.data, findings))) findings.note(NO_MESSAGES)
    return Boolean(isEvent)
  },
}

export const batchedWebhook: Shape = {
  name: 'batched webhooks',
  read({ items }, findings) {
    const isBatch =
      Array.isArray(items) && items.some((event) => isObject(event) && ('webhookId' in event || 'source' in event))
    if (!isBatch) return false
    for (const event of items)
      if (!(isObject(event) && isObject(event.data) && readLists(event.data, findings))) findings.note(NO_MESSAGES)
    return true
  },
}
