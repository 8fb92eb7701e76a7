import { isUtf8 } from 'node:buffer'
import { ITEM_ACTIONS } from '../../../shared/protocol.ts'
import { fromBase64 } from '../../codec/base64.ts'
import type { Item } from '../../codec/item.ts'
import { asString, isObject, type JsonObject } from '../../codec/json.ts'
import type { Document } from '../document.ts'
import { documentsIn } from '../syntaxes/json-scanner.ts'
import { isMsgpack, readMsgpackDocuments } from '../syntaxes/msgpack.ts'
import type { Shape } from './shape.ts'

const PRESENCE_ACTIONS: readonly unknown[] = ITEM_ACTIONS.presence

/** The body is what the encoding says, unless whoever saved it added or took off base64. */
function contentOf(body: Buffer, stated: string | undefined, type: string): JsonObject {
  const text = isUtf8(body) ? body.toString() : undefined
  if (stated?.includes('cipher+')) {
    const steps = stated.replace(/\/base64$/, '')
    const digits = text?.trim().replace(/^"(.*)"$/s, '$1')
    return digits && fromBase64(digits)
      ? { data: digits.replace(/\s+/g, ''), encoding: `${steps}/base64` }
      : { data: body, encoding: steps }
  }
  if (body.length === 0) return {}
  if (text === undefined || (type.includes('octet-stream') && !stated))
    return { data: body, encoding: stated?.replace(/\/?base64$/, '') || undefined }
  return { data: text, encoding: stated ?? (type.includes('json') ? 'json' : undefined) }
}

/** A non-enveloped delivery: the payload alone, with its envelope in `x-ably-*` headers, whose names are in lower case. */
export function itemOfDelivery(headers: Map<string, string>, body: Buffer): Item | undefined {
  if (![...headers.keys()].some((name) => name.startsWith('x-ably-message-'))) return undefined
  const header = (name: string): string | undefined => headers.get(`x-ably-message-${name}`) || undefined
  const isPresence =
    headers.get('x-ably-envelope-source') === 'channel.presence' || PRESENCE_ACTIONS.includes(header('action'))
  // Ably's documentation gives both headers as the place of a presence action.
  const action = header('action') ?? (isPresence ? header('name') : undefined)
  const wire = {
    id: header('id'),
    name: isPresence ? undefined : header('name'),
    action: action && /^\d+$/.test(action) ? Number(action) : action,
    clientId: header('client-id'),
    connectionId: header('connection-id'),
    timestamp: Number(header('timestamp')) || undefined,
    serial: header('serial'),
    ...contentOf(body, header('encoding'), headers.get('content-type') ?? ''),
  }
  return { kind: isPresence ? 'presence' : 'message', channel: headers.get('x-ably-envelope-channel'), wire }
}

export const documentsInBytes = (bytes: Buffer): Document[] =>
  isMsgpack(bytes) ? readMsgpackDocuments(bytes) : documentsIn(bytes.toString())

/** A request as API Gateway, a function URL or a request bin records it. */
export const requestRecord: Shape = {
  name: 'recorded HTTP requests',
  read({ headers, body, isBase64Encoded }, findings) {
    if (!isObject(headers) || body === undefined) return false
    const bytes = Buffer.from(asString(body) ?? JSON.stringify(body), isBase64Encoded === true ? 'base64' : 'utf8')
    const item = itemOfDelivery(
      new Map(
        Object.entries(headers).map(([name, value]) => [name.toLowerCase(), asString(value) ?? JSON.stringify(value)]),
      ),
      bytes,
    )
    if (item) findings.item(item)
    return item !== undefined || findings.inner(documentsInBytes(bytes))
  },
}
