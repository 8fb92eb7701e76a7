import { ITEM_KINDS } from '../../../shared/protocol.ts'
import { asString } from '../../codec/json.ts'
import type { Shape } from './shape.ts'

const ENCODINGS = new Map<unknown, string>([
  ['json', 'json'],
  ['binary', 'base64'],
])

/** What `tail` and `decrypt` print, so that records printed without their key can be decrypted later. */
export const ownRecord: Shape = {
  name: 'Channelscope records',
  read(value) {
    const kind = ITEM_KINDS.find((known) => known === value.kind)
    if (!kind || !('type' in value || 'error' in value)) return undefined
    const {
      kind: _kind,
      channel,
      type,
      key: _key,
      error: _error,
      unverified: _unverified,
      annotationType,
      ...wire
    } = value
    if (annotationType !== undefined) wire.type = annotationType
    if (type === 'json') wire.data = JSON.stringify(wire.data)
    wire.encoding ??= ENCODINGS.get(type)
    return [{ kind, channel: asString(channel), wire }]
  },
}
