import { TreeInterpreter, type JSONValue } from '@jmespath-community/jmespath'
import { parseChannelName } from '../../shared/channel-name.ts'
import type { Expression } from '../../shared/query.ts'
import type { Decoded } from '../codec/decode.ts'
import { actionOf, type Item } from '../codec/item.ts'
import { asNumber, isObject, parseExact, type JsonObject } from '../codec/json.ts'
import { textOf } from '../codec/payload.ts'

/** An item with what it decodes to. */
export interface Readout {
  item: Item
  decoded: Decoded
}

export const headersOf = ({ wire: { extras } }: Item): JsonObject =>
  isObject(extras) && isObject(extras.headers) ? extras.headers : {}

/** When it happened: for a change, when that was made. */
export function timeOf({ wire }: Item, receivedAt?: number): number | undefined {
  return asNumber(isObject(wire.version) ? wire.version.timestamp : undefined) ?? asNumber(wire.timestamp) ?? receivedAt
}

/** The payload as a value, with numbers as they were spelled. Bytes are base64. Undefined if there is none. */
export function exactValueOf({ payload }: Decoded): unknown {
  if (!payload || payload.type === 'none') return undefined
  return payload.type === 'json' ? parseExact(payload.text).value : textOf(payload)
}

/** With ordinary numbers, which are all that JMESPath compares. */
const plain = (value: unknown): unknown =>
  typeof value === 'object' && value !== null ? JSON.parse(JSON.stringify(value)) : value

/** What an expression sees. Its parts are made only if it looks at them. */
function recordOf({ item, decoded }: Readout, exact: boolean): JsonObject {
  const { wire, kind, channel } = item
  const { id, name, clientId, connectionId, timestamp, serial } = wire
  const { payload, key, error } = decoded
  let data: unknown
  return {
    kind,
    id,
    name,
    clientId,
    connectionId,
    timestamp,
    serial,
    key,
    error,
    type: payload?.type,
    channel: channel && parseChannelName(channel).base,
    action: actionOf(item),
    get version() {
      return plain(wire.version)
    },
    get annotations() {
      return plain(wire.annotations)
    },
    get extras() {
      return plain(wire.extras)
    },
    get headers() {
      return exact ? headersOf(item) : plain(headersOf(item))
    },
    get data() {
      return (data ??= payload?.type === 'json' && !exact ? JSON.parse(payload.text) : exactValueOf(decoded))
    },
  }
}

/** `exact` keeps the spelling of numbers, for an expression that picks a value rather than compares it. */
export function evaluate(expression: Expression, readout: Readout, exact = false): unknown {
  try {
    return TreeInterpreter.search(expression, recordOf(readout, exact) as JSONValue)
  } catch {
    // Payloads differ from one message to the next, so a function that meets the wrong type is just no match.
    return null
  }
}
