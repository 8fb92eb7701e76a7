import { ITEM_KINDS } from '../../../shared/protocol.ts'
import { asString } from '../../codec/json.ts'
import type { Shape } from './shape.ts'

const ENCODINGS = new Map<unknown, string | undefined>([
  ['json', 'json'],
  ['binary', 'base64'],
  ['text', undefined],
  ['none', undefined],
])

/** What we say of a message, as opposed to what was in it. */
const OUR_FIELDS = new Set([
  'kind',
  'channel',
  'type',
  'key',
  'error',
  'unverified',
  'fragments',
  'secretFields',
  'direction',
  'annotationType',
])

/** What `tail` and `decrypt` print, so that records printed without their key can be decrypted later. */
export const ownRecord: Shape = {
  name: 'Channelscope records',
  read(record, findings) {
    const kind = ITEM_KINDS.find((known) => known === record.kind)
    if (!kind || !(ENCODINGS.has(record.type) || 'error' in record)) return false
    const wire = Object.fromEntries(Object.entries(record).filter(([field]) => !OUR_FIELDS.has(field)))
    if (kind === 'annotation') wire.type = record.annotationType
    if (record.type === 'json') wire.data = JSON.stringify(wire.data)
    wire.encoding ??= ENCODINGS.get(record.type)
    findings.item({
      kind,
      channel: asString(record.channel),
      wire,
      origin: record.direction === 'sent' ? 'sent' : undefined,
    })
    return true
  },
}
