import type { Item } from '../../core/codec/item.ts'
import type { Slice } from '../../shared/channels.ts'
import type { Capture } from './capture-host.ts'
import { ITEM_ENTRY_KINDS, itemOfEntry } from './entry.ts'

export interface Received {
  id: number
  item: Item
  at: number | undefined
}

/** The items of a slice, in order and in batches. Those that arrive after it starts are left out, so that it ends. */
export async function* readSlice(capture: Capture, { scope, first = 0, last }: Slice): AsyncIterable<Received[]> {
  const selection = { ...scope, kinds: ITEM_ENTRY_KINDS }
  const end = last ?? (await capture.call('page', selection, 'end', 1)).rows[0]?.id ?? 0
  for (let after = first - 1; after < end;) {
    const entries = await capture.call('next', selection, after)
    after = entries.at(-1)?.id ?? end
    yield entries
      .filter(({ id }) => id <= end)
      .map((entry) => ({ id: entry.id, item: itemOfEntry(entry), at: entry.at }))
  }
}
