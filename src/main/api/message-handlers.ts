import type { Keyring } from '../../core/codec/keyring.ts'
import { lambdaEventOf } from '../../core/integrations/lambda-event.ts'
import { pageOf } from '../../shared/paging.ts'
import { parseQuery, patternOf } from '../../shared/query.ts'
import type { MessageRow } from '../../shared/records.ts'
import { diagnosisSoFar } from '../analysis/understanding.ts'
import { markerRow } from '../capture/bodies.ts'
import type { Capture } from '../capture/capture-host.ts'
import { ITEM_ENTRY_KINDS, MESSAGE_ENTRY_KINDS, type StoredEntry } from '../capture/entry.ts'
import { onChannel } from '../capture/selection.ts'
import type { Context, Handlers } from './context.ts'
import { Folds, readMessages } from './folds.ts'
import { messageDetail, messageRow, rowAround, type ReadMessage } from './message-views.ts'
import { searchScan } from './search-handlers.ts'

/** About as many as a list has around a row. */
const NEARBY = 30

const VIEW_KINDS = {
  wire: [...ITEM_ENTRY_KINDS, 'marker'],
  folded: ['message', 'marker'],
  presence: ['presence'],
} as const

export function messageHandlers(context: Context): Handlers<'messages'> {
  const { library, keyrings } = context
  const foldsByCapture = new WeakMap<Capture, { keyring: Keyring; folds: Folds }>()

  async function read(capture: Capture, entries: StoredEntry[], folded: boolean): Promise<ReadMessage[]> {
    const keyring = await keyrings.forCapture(capture.meta)
    const messages = readMessages(entries, keyring)
    if (!folded) return messages
    const known = foldsByCapture.get(capture)
    const folds = known?.keyring === keyring ? known.folds : new Folds(capture, keyring)
    foldsByCapture.set(capture, { keyring, folds })
    return folds.of(messages)
  }

  /** One entry, judged with its neighbours as it is in a list. */
  async function readOne(capture: Capture, entry: StoredEntry, folded: boolean): Promise<ReadMessage | undefined> {
    const [alone] = await read(capture, [entry], folded)
    if (!alone || alone.decoded.error || !alone.decoded.weakPadding) return alone
    const beside = (side: 'before' | 'after') =>
      capture.call('beside', { kinds: [entry.kind], ...onChannel(entry.channel) }, entry.id, side, NEARBY)
    const [before, after] = [await beside('before'), await beside('after')]
    return (await read(capture, [...before.reverse(), entry, ...after], folded))[before.length]
  }

  return {
    async 'messages.page'({ capture: id, scope, view, search, from, count }) {
      const capture = await library.get(id)
      const diagnosis = diagnosisSoFar(context.scans, id)
      const notes = await capture.call('bookmarks')
      const marked = (row: MessageRow): MessageRow => ({
        ...row,
        bookmark: notes.get(row.id),
        finding: diagnosis?.markOf(row.id),
      })
      if (search) {
        const found = pageOf((await searchScan(context, id, scope, search)).consumer.ids, from, count)
        const terms = parseQuery(search.query)?.terms ?? []
        const pattern = terms.length > 0 ? patternOf(terms) : undefined
        return {
          ...found,
          rows: (await read(capture, await capture.call('entries', found.rows), false)).map((message) =>
            marked(rowAround(message, pattern)),
          ),
        }
      }
      const page = await capture.call('page', { ...scope, kinds: VIEW_KINDS[view] }, from, count)
      const messages = await read(
        capture,
        page.rows.filter(({ kind }) => kind !== 'marker'),
        view === 'folded',
      )
      const markers = page.rows.filter(({ kind }) => kind === 'marker').map(markerRow)
      return {
        ...page,
        rows: [...messages.map(messageRow).map(marked), ...markers].sort((one, other) => one.id - other.id),
      }
    },
    async 'messages.detail'({ capture: id, id: entryId, folded }) {
      const capture = await library.get(id)
      const message = await readOne(capture, await capture.call('entry', entryId), folded)
      if (!message) throw new Error('An entry was read as nothing')
      return { ...messageDetail(message), bookmark: (await capture.call('bookmarks')).get(entryId) }
    },
    async 'messages.lambdaEvent'({ capture: id, id: entryId }) {
      const capture = await library.get(id)
      const [message] = await read(capture, [await capture.call('entry', entryId)], false)
      if (!message) throw new Error('An entry was read as nothing')
      return { json: JSON.stringify(lambdaEventOf(message, context.sessions.recording(id)?.connection.appId), null, 2) }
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
