import { ScopeError } from '../../shared/errors.ts'
import type { JobStatus } from '../../shared/jobs.ts'
import { markerRow } from '../capture/bodies.ts'
import { backfill, loadHistory } from '../realtime/backfill.ts'
import type { Context, Handlers } from './context.ts'

export function historyHandlers({ sessions, library, jobs }: Context): Handlers<'history' | 'jobs'> {
  const filling = new Set<string>()

  function fillBefore(profile: string, marker: number): JobStatus {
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
  }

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
    'history.backfill': ({ profile, marker }) => fillBefore(profile, marker),
    async 'history.loadEarlier'({ profile, channel }) {
      const { capture, recorder } = sessions.get(profile)
      await recorder.flush()
      const [first] = (await capture.call('page', { kinds: ['marker'], channel }, 0, 1)).rows
      if (!first) throw new ScopeError('invalid', `Attach to ${channel} first.`)
      return fillBefore(profile, first.id)
    },
    'jobs.list': () => jobs.list(),
    'jobs.cancel': ({ id }) => jobs.cancel(id),
  }
}
