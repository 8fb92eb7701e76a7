import type { Item } from '../../core/codec/item.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import { BatchDecoder } from '../../core/codec/neighbours.ts'
import { Matcher } from '../../core/query/matcher.ts'
import type { Slice } from '../../shared/channels.ts'
import type { Capture } from './capture-host.ts'
import { ITEM_ENTRY_KINDS, itemOfEntry } from './entry.ts'

export interface Received {
  item: Item
  at: number | undefined
  /** Of its bookmark. */
  note?: string | undefined
}

/** The items of a slice, in order and in batches. Those that arrive after it starts are left out, so that it ends. */
export async function* readSlice(
  capture: Capture,
  { scope, search, first = 0, last }: Slice,
  keyring: Keyring,
): AsyncIterable<Received[]> {
  const matcher = search && new Matcher(search)
  const decoder = new BatchDecoder(keyring)
  const selection = { ...scope, kinds: ITEM_ENTRY_KINDS }
  const notes = await capture.call('bookmarks')
  const end = last ?? (await capture.call('page', selection, 'end', 1)).rows[0]?.id ?? 0
  for (let after = first - 1; after < end;) {
    const entries = await capture.call('next', selection, after)
    after = entries.at(-1)?.id ?? end
    const batch = entries
      .filter(({ id }) => id <= end)
      .map((entry) => ({ item: itemOfEntry(entry), at: entry.at, note: notes.get(entry.id) }))
    const matches =
      matcher &&
      decoder.decode(batch.map(({ item }) => item)).map((record, index) => matcher.test(record, batch[index]?.at))
    yield matches ? batch.filter((_, index) => matches[index]) : batch
  }
}
