import { parseChannelName } from '../../shared/channel-name.ts'
import { compactJson } from '../../shared/text.ts'
import { signatureOf } from '../../shared/webhooks.ts'
import type { Decoded } from '../codec/decode.ts'
import { withoutDelta } from '../codec/delta.ts'
import { forJson } from '../codec/encode.ts'
import { actionOf, type Item } from '../codec/item.ts'
import { textOf } from '../codec/payload.ts'

function field(name: string, value: unknown): string {
  return value === undefined || value === null ? '' : `,"${name}":${JSON.stringify(value)}`
}

function payloadFields(item: Item, decoded: Decoded): string {
  if (decoded.error) {
    const { data, encoding } = forJson(withoutDelta(item))
    return field('data', data) + field('encoding', encoding) + field('error', decoded.error)
  }
  const { payload } = decoded
  // JSON goes out as the text that was sent: parsing it would round large numbers.
  const data =
    payload.type === 'json'
      ? `,"data":${compactJson(payload.text)}`
      : field('data', payload.type === 'none' ? undefined : textOf(payload))
  const caveats =
    field('unverified', decoded.unverified) +
    field('fragments', decoded.fragments) +
    field('secretFields', decoded.secretFields)
  return `,"type":"${payload.type}"${data}${field('key', decoded.key)}${caveats}`
}

/** One record as a line of JSON: the command line's public output. */
export function toRecordLine(item: Item, decoded: Decoded): string {
  const { kind, channel, wire } = item
  return (
    `{"kind":"${kind}"` +
    field('channel', channel && parseChannelName(channel).base) +
    (item.origin === 'sent' ? ',"direction":"sent"' : '') +
    field('signature', signatureOf(item.origin)) +
    field('id', wire.id) +
    field('name', wire.name) +
    field('action', actionOf(item)) +
    field('clientId', wire.clientId) +
    field('connectionId', wire.connectionId) +
    field('timestamp', wire.timestamp) +
    field('serial', wire.serial) +
    field('version', wire.version) +
    field('annotations', wire.annotations) +
    (kind === 'annotation'
      ? field('annotationType', wire.type) + field('messageSerial', wire.messageSerial) + field('count', wire.count)
      : '') +
    field('extras', wire.extras) +
    payloadFields(item, decoded) +
    '}'
  )
}
