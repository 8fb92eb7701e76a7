import { asNumber } from '../../core/codec/json.ts'
import { stateRow } from '../capture/bodies.ts'
import { bodyOf, ITEM_ENTRY_KINDS } from '../capture/entry.ts'
import { onChannel, type Selection } from '../capture/selection.ts'
import { frameJson, frameRow } from './connection-views.ts'
import type { Context, Handlers } from './context.ts'

/** Half an hour of pings. */
const LATENCY_SAMPLES = 360

const statesOf = (channel: string | undefined): Selection => ({ kinds: ['state'], ...onChannel(channel) })

export function connectionHandlers({ library }: Context): Handlers<'states' | 'frames' | 'latency'> {
  return {
    async 'states.page'({ capture, channel, from, count }) {
      const page = await (await library.get(capture)).call('page', statesOf(channel), from, count)
      return { ...page, rows: page.rows.map(stateRow) }
    },
    async 'states.transitions'({ capture: id, channel }) {
      const capture = await library.get(id)
      const [transitions, { rows }] = await Promise.all([
        capture.call('transitions', statesOf(channel)),
        capture.call('page', statesOf(channel), 'end', 1),
      ])
      return { transitions, last: rows.map(stateRow)[0] }
    },
    async 'frames.page'({ capture, channel, kinds, from, count }) {
      const page = await (await library.get(capture)).call('page', { kinds, channel }, from, count)
      return { ...page, rows: page.rows.map(frameRow) }
    },
    async 'frames.detail'({ capture: id, id: entryId }) {
      const capture = await library.get(id)
      const entry = await capture.call('entry', entryId)
      const body = bodyOf(entry)
      const count = asNumber(body.items) ?? 0
      const items =
        count > 0 ? await capture.call('next', { kinds: ITEM_ENTRY_KINDS, channel: entry.channel }, entryId, count) : []
      return { json: frameJson(body, items), row: frameRow(entry) }
    },
    async 'latency.recent'({ capture }) {
      const { rows } = await (await library.get(capture)).call('page', { kinds: ['latency'] }, 'end', LATENCY_SAMPLES)
      return rows.map((entry) => ({ at: entry.at ?? 0, ms: asNumber(bodyOf(entry).ms) ?? null }))
    },
  }
}
