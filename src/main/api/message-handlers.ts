import { ITEM_KINDS } from '../../shared/protocol.ts'
import type { Context, Handlers } from './context.ts'
import { messageDetail, messageRow } from './message-views.ts'

export function messageHandlers({ library, keyrings }: Context): Handlers<'messages'> {
  return {
    async 'messages.page'({ capture: id, scope, from, count }) {
      const capture = await library.get(id)
      const page = await capture.call('page', { ...scope, kinds: ITEM_KINDS }, from, count)
      const keyring = await keyrings.forCapture(capture.meta)
      return { ...page, rows: page.rows.map((entry) => messageRow(entry, keyring)) }
    },
    async 'messages.detail'({ capture: id, id: entryId }) {
      const capture = await library.get(id)
      return messageDetail(await capture.call('entry', entryId), await keyrings.forCapture(capture.meta))
    },
  }
}
