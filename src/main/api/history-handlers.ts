import { ScopeError } from '../../shared/errors.ts'
import { markerRow } from '../capture/bodies.ts'
import { backfill, loadHistory } from '../realtime/backfill.ts'
import type { Context, Handlers } from './context.ts'

export function historyHandlers({ sessions, library, jobs }: Context): Handlers<'history' | 'jobs'> {
  const filling = new Set<string>()
  return {
    async 'history.load'({ profile, ...query }) {
      const { connection, label, capture: live } = sessions.get(profile)
      const name = `History of ${query.channel}`
      const { id, capture } = await library.createScratch({
        name,
        colour: label.colour,
        source: live.meta.source,
        createdAt: Date.now(),
      })
      return jobs.start({ capture: id }, (progress) => loadHistory(connection, capture, query, progress))
    },
    async 'history.backfill'({ profile, marker }) {
      const { connection, label, capture, recorder } = sessions.get(profile)
      const place = `${label.capture} ${marker}`
      // Two at once would each put in what the other has.
      if (filling.has(place)) throw new ScopeError('in-use', 'That history is still being fetched.')
      filling.add(place)
      return jobs.start({ capture: label.capture, marker }, async (progress) => {
        try {
          await recorder.flush()
          await backfill(connection, capture, markerRow(await capture.call('entry', marker)), progress)
        } finally {
          filling.delete(place)
        }
      })
    },
    'jobs.list': () => jobs.list(),
    'jobs.cancel': ({ id }) => jobs.cancel(id),
  }
}
