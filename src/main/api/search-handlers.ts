import { TrafficCharts } from '../../core/charts/traffic.ts'
import { surveyFields } from '../../core/query/fields.ts'
import type { Search } from '../../shared/analysis.ts'
import type { Scope } from '../../shared/channels.ts'
import { SearchResults } from '../analysis/consumers.ts'
import type { Consumer, Scan } from '../analysis/scan.ts'
import { ITEM_ENTRY_KINDS, MESSAGE_ENTRY_KINDS } from '../capture/entry.ts'
import { PreferenceStore } from '../profiles/preferences.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'

const SURVEYED_MESSAGES = 200

export function searchScan(
  { scans }: Context,
  capture: string,
  scope: Scope,
  search: Search,
): Promise<Scan<SearchResults>> {
  return scans.of(capture, { ...scope, kinds: ITEM_ENTRY_KINDS }, ['search', search], () => new SearchResults(search))
}

export function searchHandlers(context: Context): Handlers<'search' | 'charts' | 'preferences'> {
  const { library, keyrings, scans, home, emit } = context
  const preferences = new PreferenceStore(home)
  const announce = (): void => emit({ type: 'preferences' })
  return {
    async 'search.status'({ capture, scope, search }) {
      const { consumer, progress } = await searchScan(context, capture, scope, search)
      return {
        ...progress,
        matches: consumer.ids.length,
        locked: consumer.matcher.locked,
        unreadable: consumer.matcher.unreadable,
      }
    },
    'search.setCancelled': async ({ capture, scope, search, cancelled }) =>
      (await searchScan(context, capture, scope, search)).setCancelled(cancelled),
    async 'search.fields'({ capture: id, scope }) {
      const capture = await library.get(id)
      const { rows } = await capture.call('page', { ...scope, kinds: MESSAGE_ENTRY_KINDS }, 'end', SURVEYED_MESSAGES)
      return surveyFields(readMessages(rows, await keyrings.forCapture(capture.meta)))
    },
    async 'charts.traffic'({ capture, scope, pinned }) {
      const create = (): Consumer & { charts: TrafficCharts } => {
        const charts = new TrafficCharts(pinned)
        return { charts, take: (record, { at }) => charts.add(record, at) }
      }
      const { consumer, progress } = await scans.of(
        capture,
        { ...scope, kinds: MESSAGE_ENTRY_KINDS },
        ['charts', pinned],
        create,
      )
      return { ...progress, ...consumer.charts.read() }
    },
    'preferences.read': () => preferences.read(),
    'preferences.setSearches': ({ searches }) => preferences.setSearches(searches).then(announce),
    'preferences.setChannel': (channel) => preferences.setChannel(channel).then(announce),
  }
}
