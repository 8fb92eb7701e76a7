import { isChange } from '../../core/channel/fold.ts'
import type { Expansion, Item } from '../../core/codec/item.ts'
import { asString, isObject, parseExact, type JsonObject } from '../../core/codec/json.ts'
import type { FrameKind } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { ITEM_KINDS, type ItemKind } from '../../shared/protocol.ts'
import type { Origin } from '../../shared/records.ts'

/** A `change` is a message that changes one already in the capture, which a folded list leaves out. */
export type EntryKind = ItemKind | 'change' | FrameKind | 'marker' | 'state' | 'latency' | 'bookmark'

export const ITEM_ENTRY_KINDS = [...ITEM_KINDS, 'change'] as const
export const MESSAGE_ENTRY_KINDS = ['message', 'change'] as const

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
  /** The serial of the message that it is, changes or annotates. */
  serial?: string | undefined
  origin?: Origin | undefined
  /** The note of a bookmark to put on it as it is appended. */
  note?: string | undefined
}

export interface StoredEntry extends Entry {
  id: number
  /** Worked out on reading, for a delta. */
  expanded?: Expansion | undefined
}

export const isItemEntry = ({ kind }: Entry): boolean =>
  kind === 'message' || kind === 'change' || kind === 'presence' || kind === 'annotation'

export function entryOfItem(item: Item, at?: number, note?: string): Entry {
  const { kind, channel, wire, origin } = item
  // What a client sent comes back to it too, and must not be folded in twice.
  const serial =
    kind === 'presence' || origin === 'sent'
      ? undefined
      : asString(kind === 'message' ? wire.serial : wire.messageSerial)
  const entry: Entry = {
    kind: isChange(item) ? 'change' : kind,
    channel,
    at,
    serial,
    origin,
    note,
    body: '',
    bytes: undefined,
  }
  if (wire.data instanceof Uint8Array) {
    // A copy, since a view would take its whole backing buffer along to the worker.
    entry.bytes = new Uint8Array(wire.data)
    entry.body = JSON.stringify({ ...wire, data: undefined })
  } else {
    entry.body = JSON.stringify(wire)
  }
  return entry
}

export const damagedEntry = ({ id }: StoredEntry): ScopeError =>
  new ScopeError('unreadable', `Entry ${id} of the capture is damaged.`)

export function bodyOf(entry: StoredEntry): JsonObject {
  try {
    const { value } = parseExact(entry.body)
    if (isObject(value)) return value
  } catch {
    // Reported below, without the parser's quotation of the body.
  }
  throw damagedEntry(entry)
}

export function itemOfEntry(entry: StoredEntry): Item {
  const kind = entry.kind === 'change' ? 'message' : ITEM_KINDS.find((itemKind) => itemKind === entry.kind)
  if (!kind) throw new ScopeError('not-found', `Entry ${entry.id} of the capture is not a message.`)
  const wire = bodyOf(entry)
  if (entry.bytes) wire.data = entry.bytes
  return { kind, channel: entry.channel, wire, origin: entry.origin, expanded: entry.expanded }
}
