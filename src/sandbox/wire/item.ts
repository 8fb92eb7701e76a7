import type { WireFormat } from '../../shared/protocol.ts'
import type { Annotation } from './annotation.ts'
import { contentSize, contentToWire } from './content.ts'
import { MessageAction, type Message } from './message.ts'
import type { PresenceMessage } from './presence.ts'

/** Anything that a channel carries. */
export type Item = Message | PresenceMessage | Annotation

/** Roughly what an item's objects and serials take on the heap. */
const OVERHEAD_BYTES = 768

/** Whether `item` is a message as first published, and not a later version or a summary of one. */
export const isOriginal = (item: Item | undefined): item is Message =>
  item?.kind === 'message' && item.action === MessageAction.CREATE

export function itemToWire(item: Item, format: WireFormat) {
  return { ...contentToWire(item, format), action: item.action, ...ownFields(item) }
}

function ownFields(item: Item) {
  switch (item.kind) {
    case 'message':
      return { serial: item.serial, version: item.version, annotations: item.summary && { summary: item.summary } }
    case 'annotation':
      return { serial: item.serial, messageSerial: item.messageSerial, type: item.type, count: item.count }
    case 'presence':
      return {}
  }
}

/** The memory that keeping `item` takes. */
export function footprint(item: Item): number {
  const rest = item.id.length + (item.encoding?.length ?? 0) + JSON.stringify(ownFields(item)).length
  return OVERHEAD_BYTES + contentSize(item) + rest
}
