import { asNumber, isObject } from '../../core/codec/json.ts'
import type { ReadEvent } from '../../core/formats/interpreter.ts'
import { FRAME_KINDS } from '../../shared/captures.ts'
import { markerRow, stateRow } from './bodies.ts'
import { bodyOf, isItemEntry, ITEM_ENTRY_KINDS, itemOfEntry, type StoredEntry } from './entry.ts'

export const EVENT_ENTRY_KINDS = [...ITEM_ENTRY_KINDS, ...FRAME_KINDS, 'marker', 'state'] as const

/** An entry as the event that it was stored for. */
export function eventOfEntry(entry: StoredEntry, note?: string): ReadEvent {
  const { at, channel } = entry
  if (isItemEntry(entry)) return { item: itemOfEntry(entry), at, note }
  if (entry.kind === 'marker') return { marker: markerRow(entry), channel, at }
  if (entry.kind === 'state') return { change: stateRow(entry), channel, at }
  const { direction, size, frame, socket, items } = bodyOf(entry)
  return {
    at,
    itemCount: asNumber(items) ?? 0,
    frame: {
      direction: direction === 'out' ? 'out' : 'in',
      size: asNumber(size),
      frame: isObject(frame) ? frame : undefined,
      socket: isObject(socket)
        ? { url: String(socket.url), params: isObject(socket.params) ? socket.params : {} }
        : undefined,
    },
  }
}
