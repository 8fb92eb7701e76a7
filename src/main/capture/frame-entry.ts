import { forJson } from '../../core/codec/encode.ts'
import { asString, isObject, type JsonObject } from '../../core/codec/json.ts'
import { itemKindOf, type FrameBody } from '../../core/formats/frame.ts'
import type { FrameKind } from '../../shared/captures.ts'
import { Action, ITEM_FIELDS } from '../../shared/protocol.ts'
import type { Entry } from './entry.ts'

function kindOf(frame: JsonObject | undefined): FrameKind {
  if (frame?.action === Action.HEARTBEAT) return 'heartbeat'
  // A SYNC steers the presence set as much as it fills it.
  return frame && frame.action !== Action.SYNC && itemKindOf(frame) ? 'data-frame' : 'control-frame'
}

/** Items that are stored as entries leave the frame. Any others, such as those that were sent, stay in it. */
function withItemsPlaced(body: FrameBody, itemCount: number): FrameBody & { items?: number } {
  const kind = body.frame && itemKindOf(body.frame)
  const items = kind && body.frame?.[ITEM_FIELDS[kind]]
  if (!kind || !Array.isArray(items)) return body
  const field = ITEM_FIELDS[kind]
  if (itemCount > 0) return { ...body, frame: { ...body.frame, [field]: undefined }, items: itemCount }
  return {
    ...body,
    frame: { ...body.frame, [field]: items.map((item: unknown) => (isObject(item) ? forJson(item) : item)) },
  }
}

/** `body` must already be free of secrets. `itemCount` entries, its items, must follow this one. */
export function entryOfFrame(body: FrameBody, itemCount: number, at: number): Entry {
  return {
    kind: kindOf(body.frame),
    channel: asString(body.frame?.channel),
    at,
    body: JSON.stringify(withItemsPlaced(body, itemCount)),
  }
}
