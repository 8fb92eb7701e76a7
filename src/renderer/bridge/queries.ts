import { QueryClient, useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query'
import type { ApiEvent, Input, Method, Results } from '../../shared/api.ts'
import { request, subscribe } from './api.ts'
import { useHostLost } from './socket-bridge.ts'

/** Counts and plots need not keep pace with the list. */
const GROWTH_REFRESH_MS = 400

const SCANS: Method[] = [
  'search.status',
  'charts.traffic',
  'diff.streams',
  'diff.scrubber',
  'diff.plot',
  'agents.conversation',
  'agents.inbox',
  'agents.timing',
  'findings.list',
]

/** The requests whose answers each event outdates. */
const OUTDATED_BY: Partial<Record<ApiEvent['type'], Method[]>> = {
  keys: [
    'keys.list',
    'bookmarks.list',
    'tokens.inspect',
    'messages.detail',
    'presence.members',
    'search.fields',
    'diff.compare',
    ...SCANS,
  ],
  preferences: ['preferences.read'],
  scanned: SCANS,
  control: ['control.apps', 'control.keys', 'control.namespaces', 'control.rules'],
  receiver: ['receiver.status'],
  bookmarks: ['bookmarks.list', 'messages.detail', 'captures.summary'],
  jobs: ['jobs.list'],
  profiles: ['profiles.list', 'control.apps', 'agents.inbox', 'findings.list'],
  sessions: ['sessions.list'],
  captures: ['captures.list', 'captures.recent', 'captures.summary'],
  grew: ['captures.summary', 'receiver.status', 'states.transitions', 'latency.recent', 'presence.members', ...SCANS],
}

export const queryClient = new QueryClient({
  // The host is on this machine, so being offline changes nothing. Decrypted text is not kept once out of sight.
  defaultOptions: { queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, gcTime: 5000 } },
})

type QueryOptions<M extends Method, Selected> = Pick<
  UseQueryOptions<Results[M], Error, Selected>,
  'enabled' | 'refetchInterval' | 'placeholderData' | 'select'
>

/** A request's answer, kept fresh. */
export function useApi<M extends Method, Selected = Results[M]>(
  method: M,
  input: Input<M>,
  options?: QueryOptions<M, Selected>,
): UseQueryResult<NoInfer<Selected>> {
  return useQuery({ queryKey: [method, input], queryFn: () => request(method, input), ...options })
}

export async function refresh(type: ApiEvent['type']): Promise<void> {
  await Promise.all((OUTDATED_BY[type] ?? []).map((method) => queryClient.invalidateQueries({ queryKey: [method] })))
}

export function refreshOnEvents(): void {
  let growth: { reshaped: boolean } | undefined
  function catchUp(): void {
    void refresh('grew')
    if (growth?.reshaped) void queryClient.invalidateQueries({ queryKey: ['messages.detail'] })
    growth = undefined
  }
  subscribe((event) => {
    if (!('capture' in event)) return void refresh(event.type)
    if (!growth) setTimeout(catchUp, GROWTH_REFRESH_MS)
    growth = { reshaped: Boolean(growth?.reshaped || event.reshaped) }
  })
  useHostLost.subscribe((lost) => lost || void queryClient.invalidateQueries())
}
