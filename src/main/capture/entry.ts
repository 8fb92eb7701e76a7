import type { Item } from '../../core/codec/item.ts'
import type { JsonObject } from '../../core/codec/json.ts'
import { isObject, parseExact } from '../../core/codec/json.ts'
import type { FrameKind } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { ITEM_KINDS, type ItemKind } from '../../shared/protocol.ts'

export type EntryKind = ItemKind | FrameKind | 'state' | 'latency'

/** One thing that happened, as a capture stores it. */
export interface Entry {
  kind: EntryKind
  /** Absent for what concerns the connection, and for imports that name no channel. */
  channel?: string | undefined
  /** When it was received; absent for imports. */
  at?: number | undefined
  /** JSON text. */
  body: string
  /** An item's `data`, when that was bytes on the wire. */
  bytes?: Uint8Array | undefined
}

export interface StoredEntry extends Entry {
  id: number
}

export const isItemKind = (kind: EntryKind): kind is ItemKind => ITEM_KINDS.some((itemKind) => itemKind === kind)

export function entryOfItem({ kind, channel, wire }: Item, at?: number): Entry {
  if (!(wire.data instanceof Uint8Array)) return { kind, channel, at, body: JSON.stringify(wire) }
  const { data, ...envelope } = wire
  // A copy, since a view would take its whole backing buffer along to the worker.
  return { kind, channel, at, body: JSON.stringify(envelope), bytes: new Uint8Array(data) }
}

export function bodyOf(entry: StoredEntry): JsonObject {
  try {
    const { value } = parseExact(entry.body)
    if (isObject(value)) return value
  } catch {
    // Reported below, without the parser's quotation of the body.
  }
  throw new ScopeError('unreadable', `Entry ${entry.id} of the capture is damaged.`)
}

export function itemOfEntry(entry: StoredEntry): Item {
  if (!isItemKind(entry.kind)) throw new ScopeError('not-found', `Entry ${entry.id} of the capture is not a message.`)
  const wire = bodyOf(entry)
  if (entry.bytes) wire.data = entry.bytes
  return { kind: entry.kind, channel: entry.channel, wire }
}
