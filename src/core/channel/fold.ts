import type { Decoded } from '../codec/decode.ts'
import { actionOf, type Item } from '../codec/item.ts'
import { asString, isObject, type JsonObject } from '../codec/json.ts'
import type { Payload } from '../codec/payload.ts'
import { damaged } from '../codec/steps.ts'

/** A message as it stands after the changes seen so far. */
export interface Folded {
  item: Item
  decoded: Decoded
  versions: number
}

const CHANGES = new Set(['message.update', 'message.delete', 'message.append', 'message.summary'])

export const isChange = (item: Item): boolean => item.kind === 'message' && CHANGES.has(actionOf(item))

/** TM2s1 */
const versionOf = ({ version, serial }: JsonObject): string =>
  asString(isObject(version) ? version.serial : undefined) ?? asString(serial) ?? ''

function joined(before: Payload, added: Payload): Payload | undefined {
  if (before.type === 'none' || added.type === 'none') return before.type === 'none' ? added : before
  if (before.type === 'binary' && added.type === 'binary')
    return { type: 'binary', bytes: Buffer.concat([before.bytes, added.bytes]) }
  return before.type !== 'binary' && added.type !== 'binary'
    ? { type: 'text', text: before.text + added.text }
    : undefined
}

/** One fragment that cannot be read spoils the whole, rather than leave a hole that nobody sees. */
function appended(before: Decoded, added: Decoded): Decoded {
  if (before.error || added.error) return before.error ? before : added
  const payload = joined(before.payload, added.payload)
  if (!payload) return { undone: [], error: damaged('text and bytes were appended to each other') }
  return { ...added, payload, unverified: before.unverified ?? added.unverified, key: added.key ?? before.key }
}

export const startFold = (item: Item, decoded: Decoded): Folded => ({ item, decoded, versions: 1 })

/** Applies a later message with the same serial. The highest version wins, so a repeat or a late one changes nothing. */
export function fold(current: Folded, change: Item, decoded: Decoded): Folded {
  const { wire } = current.item
  const action = actionOf(change)
  if (action === 'message.summary')
    return { ...current, item: { ...current.item, wire: { ...wire, annotations: change.wire.annotations } } }
  if (!isChange(change) || (isObject(change.wire.version) && versionOf(change.wire) <= versionOf(wire))) return current

  const kept = {
    name: wire.name,
    clientId: wire.clientId,
    timestamp: wire.timestamp,
    extras: wire.extras,
    annotations: wire.annotations,
  }
  return {
    item: { ...change, origin: current.item.origin, wire: { ...kept, ...change.wire, timestamp: wire.timestamp } },
    decoded: action === 'message.append' ? appended(current.decoded, decoded) : decoded,
    versions: current.versions + 1,
  }
}
