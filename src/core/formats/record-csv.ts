import { parseChannelName } from '../../shared/channel-name.ts'
import type { Decoded } from '../codec/decode.ts'
import { withoutDelta } from '../codec/delta.ts'
import { forJson } from '../codec/encode.ts'
import { actionOf, type Item } from '../codec/item.ts'
import { payloadOf, textOf } from '../codec/payload.ts'

const COLUMNS: Record<string, (item: Item, decoded: Decoded) => unknown> = {
  kind: (item) => item.kind,
  channel: ({ channel }) => channel && parseChannelName(channel).base,
  id: (item) => item.wire.id,
  name: (item) => item.wire.name,
  action: actionOf,
  clientId: (item) => item.wire.clientId,
  connectionId: (item) => item.wire.connectionId,
  timestamp: (item) => item.wire.timestamp,
  serial: (item) => item.wire.serial,
  extras: (item) => item.wire.extras,
  type: (_, decoded) => decoded.payload?.type,
  data: (item, decoded) => (decoded.error ? forJson(withoutDelta(item)).data : textOf(decoded.payload)),
  key: (_, decoded) => (decoded.error ? undefined : decoded.key),
  unverified: (_, decoded) => (!decoded.error && decoded.unverified ? true : undefined),
  encoding: (item, decoded) => decoded.error && forJson(withoutDelta(item)).encoding,
  error: (_, decoded) => decoded.error && `${decoded.error.code}: ${decoded.error.message}`,
}

/** RFC 4180 quoting. A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
function cell(value: unknown): string {
  const text = textOf(payloadOf(value))
  const inert = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

export const CSV_HEADER = Object.keys(COLUMNS).join(',')

export function toCsvRow(item: Item, decoded: Decoded): string {
  return Object.values(COLUMNS)
    .map((column) => cell(column(item, decoded)))
    .join(',')
}
