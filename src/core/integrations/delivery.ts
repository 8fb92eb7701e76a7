import { createHmac, timingSafeEqual } from 'node:crypto'
import { ScopeError } from '../../shared/errors.ts'
import type { Item } from '../codec/item.ts'
import { asNumber, asString, isObject, type JsonObject } from '../codec/json.ts'
import type { Document } from '../formats/document.ts'
import { Interpreter, itemsAmong } from '../formats/interpreter.ts'
import { documentsInBytes, itemOfDelivery } from '../formats/shapes/delivery.ts'

const STATUS_SOURCES = ['channel.lifecycle', 'channel.occupancy']

/** In constant time. `key` is a whole API key, of which the secret signs. */
export function isSignedBy(key: string, body: Buffer, signature: string): boolean {
  const expected = createHmac('sha256', key.slice(key.indexOf(':') + 1))
    .update(body)
    .digest()
  const given = Buffer.from(signature, 'base64')
  return given.length === expected.length && timingSafeEqual(given, expected)
}

/** An event that holds no message is kept as its metachannel would have carried it. */
function statusItem(event: JsonObject): Item | undefined {
  const source = asString(event.source) ?? ''
  if (!STATUS_SOURCES.includes(source)) return undefined
  const wire = {
    id: asString(event.serial),
    name: asString(event.name) ?? source,
    timestamp: asNumber(event.timestamp),
    encoding: 'json',
    data: JSON.stringify(event.data ?? event),
  }
  return { kind: 'message', channel: `[meta]${source}`, wire }
}

function eventsIn(document: Document): Document[] {
  const batch = 'value' in document && isObject(document.value) && document.value.items
  return Array.isArray(batch) ? batch.map((value: unknown) => ({ value })) : [document]
}

/** What a webhook request holds, whether enveloped, batched or bare. Throws unless all of it can be read. */
export function itemsOfDelivery(headers: Map<string, string>, body: Buffer): Item[] {
  const bare = itemOfDelivery(headers, body)
  if (bare) return [bare]
  const source = headers.get('x-ably-envelope-source')
  const interpreter = new Interpreter()
  const documents = documentsInBytes(body)
  for (const document of documents.flatMap(eventsIn)) {
    const value = 'value' in document && isObject(document.value) ? document.value : undefined
    const status = value && statusItem(source ? { source, ...value } : value)
    if (status) interpreter.item(status)
    else interpreter.take('prose' in document ? { damage: 'It is not JSON or msgpack.' } : document)
  }
  const problem = documents.length === 0 ? 'It is empty.' : interpreter.problems[0]?.message
  if (problem) throw new ScopeError('unreadable', `The body is not a webhook of Ably's. ${problem}`)
  return itemsAmong(interpreter.events)
}
