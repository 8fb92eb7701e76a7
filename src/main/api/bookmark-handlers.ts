import { ScopeError } from '../../shared/errors.ts'
import { isItemEntry } from '../capture/entry.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'
import { messageRow } from './message-views.ts'

export function bookmarkHandlers({ library, keyrings, emit }: Context): Handlers<'bookmarks'> {
  return {
    async 'bookmarks.list'({ capture: id }) {
      const capture = await library.get(id)
      const notes = await capture.call('bookmarks')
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
      if (!isItemEntry(await capture.call('entry', entry)))
        throw new ScopeError('invalid', 'Only a message can have a bookmark.')
      await capture.call('setBookmark', entry, note)
      emit({ type: 'grew', capture: id, reshaped: true })
      emit({ type: 'bookmarks' })
    },
  }
}
