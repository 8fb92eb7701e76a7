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

/** For a field that is mostly the same as in the record before. */
function repeating(write: (value: unknown) => string): (value: unknown) => string {
  let last: unknown
  let text = ''
  return (value) => (value === last && typeof value === 'string' ? text : (text = write((last = value))))
}

const channelField = repeating((name) => field('channel', name && parseChannelName(String(name)).base))
const nameField = repeating((name) => field('name', name))
const actionField = repeating((action) => field('action', action))
const clientField = repeating((id) => field('clientId', id))
const connectionField = repeating((id) => field('connectionId', id))
const keyField = repeating((name) => field('key', name))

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
  return `,"type":"${payload.type}"${data}${keyField(decoded.key)}${caveats}`
}

/** One record as a line of JSON: the command line's public output. */
export function toRecordLine(item: Item, decoded: Decoded): string {
  const { kind, channel, wire } = item
  return (
    `{"kind":"${kind}"` +
    channelField(channel) +
    (item.origin === 'sent' ? ',"direction":"sent"' : '') +
    field('signature', signatureOf(item.origin)) +
    field('id', wire.id) +
    nameField(wire.name) +
    actionField(actionOf(item)) +
    clientField(wire.clientId) +
    connectionField(wire.connectionId) +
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
