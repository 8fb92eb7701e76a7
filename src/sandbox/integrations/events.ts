import type { RuleSource } from '../../shared/control.ts'
import { ITEM_FIELDS, type WireFormat } from '../../shared/protocol.ts'
import { CONTENT_TYPES } from '../rest/request.ts'
import { encode } from '../wire/codec.ts'
import { itemToWire, type Item } from '../wire/item.ts'

/** The sandbox is one region, and this is its name. */
export const REGION = 'sandbox'

/** Something that a rule may send: the items of one publish, or a channel's status. */
export type AppEvent = { source: RuleSource; channel: string; timestamp: number } & (
  { items: Item[] } | { name: string; details: object }
)

export interface Sender {
  appId: string
  ruleId: string
  format: WireFormat
}

export interface Delivery {
  body: Buffer
  headers: Record<string, string | undefined>
}

const listOf = (items: Item[], format: WireFormat): object => ({
  [ITEM_FIELDS[items[0]?.kind ?? 'message']]: items.map((item) => itemToWire(item, format)),
})

const structured = (value: object, format: WireFormat): Delivery => ({
  body: encode(value, format),
  headers: { 'content-type': CONTENT_TYPES[format] },
})

export function enveloped(event: AppEvent, { appId, ruleId, format }: Sender): Delivery {
  const { source, channel, timestamp } = event
  const content = 'items' in event ? listOf(event.items, format) : { timestamp, name: event.name, data: event.details }
  return structured({ source, appId, channel, site: REGION, ruleId, ...content }, format)
}

export function batched(events: AppEvent[], firstSerial: number, { ruleId, format }: Sender): Delivery {
  const items = events.map((event, index) => ({
    webhookId: ruleId,
    source: event.source,
    serial: `${ruleId}:${firstSerial + index}`,
    timestamp: event.timestamp,
    ...('items' in event
      ? {
          name: event.source === 'channel.presence' ? 'presence.message' : 'channel.message',
          data: { channelId: event.channel, site: REGION, ...listOf(event.items, format) },
        }
      : { name: event.name, data: event.details }),
  }))
  return structured({ items }, format)
}

/** The payload alone, with its envelope in headers. */
export function bare({ source, channel }: AppEvent, item: Item, { appId, ruleId }: Sender): Delivery {
  const { data, encoding, id, name, timestamp, clientId, connectionId, action } = item
  const type =
    data instanceof Uint8Array ? 'application/octet-stream' : encoding === 'json' ? 'application/json' : 'text/plain'
  const envelope = { appid: appId, channel, 'rule-id': ruleId, site: REGION, source }
  const message = { id, name, timestamp, encoding, action, 'client-id': clientId, 'connection-id': connectionId }
  const prefixed = (prefix: string, fields: object): [string, string | undefined][] =>
    Object.entries(fields).map(([field, value]) => [
      `x-ably-${prefix}-${field}`,
      value === undefined ? undefined : String(value),
    ])
  return {
    body: Buffer.from(data ?? ''),
    headers: {
      'content-type': type,
      ...Object.fromEntries([...prefixed('envelope', envelope), ...prefixed('message', message)]),
    },
  }
}
