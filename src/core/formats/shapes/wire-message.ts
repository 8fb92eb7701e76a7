import { ITEM_ACTIONS, type ItemKind } from '../../../shared/protocol.ts'
import type { Item } from '../../codec/item.ts'
import { asString, type JsonObject } from '../../codec/json.ts'
import type { Shape } from './shape.ts'

const PRESENCE_ACTIONS: readonly unknown[] = ITEM_ACTIONS.presence
const ENVELOPE_FIELDS = [
  'id',
  'name',
  'action',
  'clientId',
  'connectionId',
  'timestamp',
  'serial',
  'extras',
  'encoding',
]

function kindOf(wire: JsonObject): ItemKind {
  if (typeof wire.messageSerial === 'string') return 'annotation'
  if (PRESENCE_ACTIONS.includes(wire.action)) return 'presence'
  // Presence shares the numbers 1 to 4 with changes to messages, which always have a serial or a version.
  const numbered = typeof wire.action === 'number' && wire.action >= 1 && wire.action <= 4
  return numbered && 'clientId' in wire && !('serial' in wire || 'version' in wire || 'name' in wire)
    ? 'presence'
    : 'message'
}

function isWireMessage(value: JsonObject): boolean {
  if ('data' in value) return true
  return ENVELOPE_FIELDS.filter((field) => field in value).length >= 2 || Object.keys(value).join() === 'name'
}

export function readWireMessage(value: JsonObject): Item | undefined {
  if (!isWireMessage(value)) return undefined
  return { kind: kindOf(value), channel: asString(value.channel), wire: value }
}

export const wireMessage: Shape = {
  name: 'wire messages',
  read(value) {
    const item = readWireMessage(value)
    return item && [item]
  },
}
