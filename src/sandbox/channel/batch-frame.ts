import { Action, ITEM_FIELDS, type WireFormat } from '../../shared/protocol.ts'
import { Broadcast } from '../wire/codec.ts'
import type { ServerFrame } from '../wire/frame.ts'
import { itemToWire } from '../wire/item.ts'
import type { Batch } from './log.ts'

const ACTIONS = { message: Action.MESSAGE, presence: Action.PRESENCE, annotation: Action.ANNOTATION }

const unless = <T>(inherited: T, value: T) => (value === inherited ? undefined : value)

/** The frame that carries a batch. `channelSerial` is where its reader would resume (RTL15b). */
export function batchFrame(channel: string, channelSerial: string, batch: Omit<Batch, 'after'>): Broadcast {
  const { origin, timestamp, items } = batch
  const kind = items[0]?.kind ?? 'message'
  return new Broadcast((format: WireFormat): ServerFrame => ({
    action: ACTIONS[kind],
    id: origin.id,
    connectionId: origin.connectionId,
    timestamp,
    channel,
    channelSerial,
    // An item leaves out what it inherits from its frame (TM2a, TM2c, TM2f).
    [ITEM_FIELDS[kind]]: items.map((item, index) => ({
      ...itemToWire(item, format),
      id: unless(`${origin.id}:${index}`, item.id),
      connectionId: unless(origin.connectionId, item.connectionId),
      timestamp: unless(timestamp, item.timestamp),
    })),
  }))
}
