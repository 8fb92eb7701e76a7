import type { UseQueryResult } from '@tanstack/react-query'
import type { CaptureSummary } from '../../../shared/captures.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { useApi } from '../../bridge/queries.ts'

/** Rates are counted by the second. */
const RATE_REFRESH_MS = 1000

export type ViewedCapture = Omit<CaptureSummary, 'lastAt' | 'bytes'>

/** What a view is looking at: a capture, and the session that is recording it, if one is. */
export interface Source {
  capture: ViewedCapture
  session: SessionStatus | undefined
}

// These leave out what every ping changes, which would otherwise draw every view again.
const withoutExtent = ({ lastAt: _lastAt, bytes: _bytes, ...capture }: CaptureSummary): ViewedCapture => capture
const withoutLatency = (sessions: SessionStatus[]): SessionStatus[] =>
  sessions.map(({ latency: _latency, ...session }) => session)

export const useViewedCapture = (id: string | undefined): UseQueryResult<ViewedCapture> =>
  useApi('captures.summary', { id: id ?? '' }, { enabled: id !== undefined, select: withoutExtent })

export function useSessions(): SessionStatus[] {
  return useApi('sessions.list', {}, { select: withoutLatency }).data ?? []
}

export const useLatency = (profile: string): number | undefined =>
  useApi('sessions.list', {}).data?.find((session) => session.profile === profile)?.latency

/** Call once: each caller would keep a timer of its own. */
export function useSessionPolling(): void {
  useApi(
    'sessions.list',
    {},
    {
      select: withoutLatency,
      refetchInterval: ({ state }) => (state.data?.some(({ busy }) => busy) ? RATE_REFRESH_MS : false),
    },
  )
}

export function useSessionOf(capture: string | undefined): SessionStatus | undefined {
  return useSessions().find((session) => session.capture === capture)
}
