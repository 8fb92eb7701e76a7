import { asString } from '../../core/codec/json.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Capture } from '../capture/capture-host.ts'
import { bodyOf, isItemEntry } from '../capture/entry.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'
import { messageRow } from './message-views.ts'

const MAX_BOOKMARKS = 500

/** Each note, by the id of the entry that it is on. */
export async function bookmarksOf(capture: Capture): Promise<Map<number, string>> {
  const { rows } = await capture.call('page', { kinds: ['bookmark'] }, 0, MAX_BOOKMARKS)
  return new Map(rows.map(bodyOf).map(({ entry, note }) => [Number(entry), asString(note) ?? '']))
}

export function bookmarkHandlers({ library, keyrings, emit }: Context): Handlers<'bookmarks'> {
  return {
    async 'bookmarks.list'({ capture: id }) {
      const capture = await library.get(id)
      const notes = await bookmarksOf(capture)
      const entries = await capture.call(
        'entries',
        [...notes.keys()].sort((one, other) => one - other),
      )
      return readMessages(entries.filter(isItemEntry), await keyrings.forCapture(capture.meta)).map((message) => ({
        ...messageRow(message),
        bookmark: notes.get(message.entry.id),
      }))
    },
    async 'bookmarks.set'({ capture: id, id: entry, note }) {
      const capture = await library.get(id)
      const notes = await bookmarksOf(capture)
      if (!isItemEntry(await capture.call('entry', entry)))
        throw new ScopeError('invalid', 'Only a message can have a bookmark.')
      if (note !== null && !notes.has(entry) && notes.size >= MAX_BOOKMARKS)
        throw new ScopeError('invalid', `A capture holds at most ${MAX_BOOKMARKS} bookmarks.`)
      await capture.call('setBookmark', entry, note)
      emit({ type: 'grew', capture: id, reshaped: true })
      emit({ type: 'bookmarks' })
    },
  }
}
