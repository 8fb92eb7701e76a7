import { ITEM_ACTIONS, ITEM_KINDS, type ItemKind } from '../../../shared/protocol.ts'
import type { Item } from '../../codec/item.ts'
import { asString, isObject, type JsonObject } from '../../codec/json.ts'
import type { Findings, Shape } from './shape.ts'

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
  const stated = ITEM_KINDS.find((kind) => kind === wire.kind)
  if (stated) return stated
  if (typeof wire.messageSerial === 'string') return 'annotation'
  if (PRESENCE_ACTIONS.includes(wire.action)) return 'presence'
  // Presence shares the numbers 1 to 4 with changes to messages, which always have a serial or a version.
  const numbered = typeof wire.action === 'number' && wire.action >= 1 && wire.action <= 4
  return numbered && 'clientId' in wire && !('serial' in wire || 'version' in wire || 'name' in wire)
    ? 'presence'
    : 'message'
}

export function readWireMessage(value: JsonObject): Item | undefined {
  const isWire =
    'data' in value ||
    ENVELOPE_FIELDS.filter((field) => field in value).length >= 2 ||
    Object.keys(value).join() === 'name'
  return isWire ? { kind: kindOf(value), channel: asString(value.channel), wire: value } : undefined
}

/** Reports a list that is known to hold items. `known` is what their container says of them. */
export function readList(list: unknown[], findings: Findings, known: Partial<Omit<Item, 'wire'>>): void {
  for (const wire of list) {
    if (isObject(wire))
      findings.item({
        ...known,
        kind: known.kind ?? kindOf(wire),
        channel: known.channel ?? asString(wire.channel),
        wire,
      })
    else findings.problem('A list of messages holds something that is not one.')
  }
}

export const wireMessage: Shape = {
  name: 'wire messages',
  read(value, findings) {
    const item = readWireMessage(value)
    if (item) findings.item(item)
    return item !== undefined
  },
}
