import { Action, ITEM_FIELDS } from '../../shared/protocol.ts'
import type { SeenFrame, SeenRecord } from '../channel/observation.ts'
import { forJson } from '../codec/encode.ts'
import { asNumber, asString, isObject, type JsonObject } from '../codec/json.ts'
import { itemKindOf } from '../formats/frame.ts'

export interface Published {
  seen: SeenFrame
  channel: string | undefined
  isPresence: boolean
  /** The same when it is sent again, whatever its msgSerial. */
  content: string
}

const contentOf = (wire: JsonObject): string => JSON.stringify([wire.action, wire.name, forJson(wire).data])

/** The frames that a client has published on its current socket, until Ably answers them (RTN7). */
export class Outbox {
  readonly waiting = new Map<number, Published>()
  /** An import keeps a frame's items as the records that follow it. */
  #filling: { published: Published; left: number } | undefined

  sent(frame: JsonObject, seen: SeenFrame): void {
    const [kind, serial] = [itemKindOf(frame), asNumber(frame.msgSerial)]
    if (!kind || serial === undefined) return
    const channel = asString(frame.channel)
    const items = frame[ITEM_FIELDS[kind]]
    const inFrame = seen.itemCount === 0 && Array.isArray(items) ? items.filter(isObject).map(contentOf).join('') : ''
    const published = { seen, channel, isPresence: kind === 'presence', content: `${channel} ${inFrame}` }
    this.waiting.set(serial, published)
    this.#filling = { published, left: seen.itemCount }
  }

  record({ item }: SeenRecord): void {
    if (item.origin === 'sent' && this.#filling && this.#filling.left-- > 0)
      this.#filling.published.content += contentOf(item.wire)
  }

  /** Takes out what an ACK or NACK answers. */
  answered(frame: JsonObject): Published[] {
    const first = asNumber(frame.msgSerial)
    if ((frame.action !== Action.ACK && frame.action !== Action.NACK) || first === undefined) return []
    const end = first + (asNumber(frame.count) ?? 1)
    const answered: Published[] = []
    for (const [serial, published] of this.waiting) {
      if (serial >= end) break
      if (serial >= first && this.waiting.delete(serial)) answered.push(published)
    }
    return answered
  }

  /** Takes out everything, as its socket has gone. */
  drain(): Published[] {
    const all = [...this.waiting.values()]
    this.waiting.clear()
    return all
  }
}
