import { withoutDelta } from '../codec/delta.ts'
import { forJson } from '../codec/encode.ts'
import type { Item } from '../codec/item.ts'

/** An item that needs no other to be read: a delta is put in full, and ciphertext stays ciphertext. */
export const standalone = (item: Item): Item => ({ ...item, wire: withoutDelta(item), expanded: undefined })

/** One line of JSON that an Ably SDK's `fromEncoded` reads, as we do. */
export function toWireLine(item: Item): string {
  return JSON.stringify({
    kind: item.kind === 'message' ? undefined : item.kind,
    channel: item.channel,
    ...forJson(withoutDelta(item)),
  })
}
