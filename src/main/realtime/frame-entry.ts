import { forJson } from '../../core/codec/encode.ts'
import { asString, isObject, type JsonObject } from '../../core/codec/json.ts'
import { itemKindOf } from '../../core/formats/frame.ts'
import type { FrameKind } from '../../shared/captures.ts'
import { Action, ITEM_FIELDS } from '../../shared/protocol.ts'
import type { Entry } from '../capture/entry.ts'
import type { Direction } from './frame-tap.ts'

/** The body of a frame's entry. It has neither `frame` nor `socket` when the bytes could not be parsed. */
export interface FrameBody {
  direction: Direction
  size?: number
  frame?: JsonObject
  /** How many items were taken out of a received frame. They are the entries that follow it. */
  items?: number
  socket?: { url: string; params: JsonObject }
}

function kindOf(frame: JsonObject | undefined): FrameKind {
  if (frame?.action === Action.HEARTBEAT) return 'heartbeat'
  return frame && itemKindOf(frame) ? 'data-frame' : 'control-frame'
}

function withItemsPlaced(body: FrameBody): FrameBody {
  const kind = body.frame && itemKindOf(body.frame)
  const items = kind && body.frame?.[ITEM_FIELDS[kind]]
  if (!kind || !Array.isArray(items)) return body
  const field = ITEM_FIELDS[kind]
  if (body.direction === 'in') return { ...body, frame: { ...body.frame, [field]: undefined } }
  return {
    ...body,
    frame: { ...body.frame, [field]: items.map((item: unknown) => (isObject(item) ? forJson(item) : item)) },
  }
}

/** `body` must already be free of secrets. */
export function entryOfFrame(body: FrameBody, at: number): Entry {
  return {
    kind: kindOf(body.frame),
    channel: asString(body.frame?.channel),
    at,
    body: JSON.stringify(withItemsPlaced(body)),
  }
}
