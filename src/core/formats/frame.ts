import { Action, ITEM_FIELDS, type ItemKind } from '../../shared/protocol.ts'
import type { Item } from '../codec/item.ts'
import { asString, isObject, type JsonObject } from '../codec/json.ts'

/** Something that crossed a socket. It has neither `frame` nor `socket` when the bytes could not be parsed. */
export interface FrameBody {
  direction: 'in' | 'out'
  size?: number | undefined
  frame?: JsonObject | undefined
  /** The opening of the socket itself. */
  socket?: { url: string; params: JsonObject } | undefined
}

const KIND_BY_ACTION = new Map<unknown, ItemKind>([
  [Action.MESSAGE, 'message'],
  [Action.PRESENCE, 'presence'],
  [Action.SYNC, 'presence'],
  [Action.ANNOTATION, 'annotation'],
])

export const itemKindOf = (frame: JsonObject): ItemKind | undefined => KIND_BY_ACTION.get(frame.action)

/** The items of a protocol frame, with the fields that they inherit from it filled in (TM2a, TM2c, TM2f). */
export function itemsOfFrame(frame: JsonObject): Item[] {
  const kind = itemKindOf(frame)
  const list = kind && frame[ITEM_FIELDS[kind]]
  if (!kind || !Array.isArray(list)) return []
  const channel = asString(frame.channel)
  return list.map((element: unknown, index) => {
    const wire = isObject(element) ? element : { data: element }
    if (!wire.id && typeof frame.id === 'string') wire.id = `${frame.id}:${index}`
    if (!wire.connectionId && frame.connectionId) wire.connectionId = frame.connectionId
    if (!wire.timestamp && frame.timestamp) wire.timestamp = frame.timestamp
    return { kind, channel, wire }
  })
}
