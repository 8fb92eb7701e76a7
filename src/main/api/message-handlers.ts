import type { Keyring } from '../../core/codec/keyring.ts'
import { markerRow } from '../capture/bodies.ts'
import type { Capture } from '../capture/capture-host.ts'
import { ITEM_ENTRY_KINDS, MESSAGE_ENTRY_KINDS, type StoredEntry } from '../capture/entry.ts'
import { onChannel } from '../capture/selection.ts'
import type { Context, Handlers } from './context.ts'
import { Folds, unfolded } from './folds.ts'
import { messageDetail, messageRow } from './message-views.ts'

const VIEW_KINDS = {
  wire: [...ITEM_ENTRY_KINDS, 'marker'],
  folded: ['message', 'marker'],
  presence: ['presence'],
} as const

export function messageHandlers({ library, keyrings }: Context): Handlers<'messages'> {
  const foldsByCapture = new WeakMap<Capture, { keyring: Keyring; folds: Folds }>()

  /** Each of `entries` decoded, by its id. */
  async function read(capture: Capture, entries: StoredEntry[], folded: boolean) {
    const keyring = await keyrings.forCapture(capture.meta)
    if (!folded) return entries.map((entry) => ({ entry, ...unfolded(entry, keyring) }))
    const known = foldsByCapture.get(capture)
    const folds = known?.keyring === keyring ? known.folds : new Folds(capture, keyring)
    foldsByCapture.set(capture, { keyring, folds })
    return (await folds.of(entries)).flatMap((message, index) =>
      entries[index] ? { entry: entries[index], ...message } : [],
    )
  }

  return {
    async 'messages.page'({ capture: id, scope, view, from, count }) {
      const capture = await library.get(id)
      const page = await capture.call('page', { ...scope, kinds: VIEW_KINDS[view] }, from, count)
      const messages = await read(
        capture,
        page.rows.filter(({ kind }) => kind !== 'marker'),
        view === 'folded',
      )
      const markers = page.rows.filter(({ kind }) => kind === 'marker').map(markerRow)
      return { ...page, rows: [...messages.map(messageRow), ...markers].sort((one, other) => one.id - other.id) }
    },
    async 'messages.detail'({ capture: id, id: entryId, folded }) {
      const capture = await library.get(id)
      const [message] = await read(capture, [await capture.call('entry', entryId)], folded)
      if (!message) throw new Error('An entry was read as nothing')
      return messageDetail(message)
    },
    async 'messages.related'({ capture: id, id: entryId, of, from, count }) {
      const capture = await library.get(id)
      const { channel, serial = '' } = await capture.call('entry', entryId)
      const kinds = of === 'versions' ? MESSAGE_ENTRY_KINDS : (['annotation'] as const)
      const page = await capture.call('page', { kinds, serial, ...onChannel(channel) }, from, count)
      return { ...page, rows: (await read(capture, page.rows, false)).map(messageRow) }
    },
  }
}
