import type { CaptureSummary } from '../../../shared/captures.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { useApi } from '../../bridge/queries.ts'

/** Rates are counted by the second. */
const RATE_REFRESH_MS = 1000

/** What a view is looking at: a capture, and the session that is recording it, if one is. */
export interface Source {
  capture: CaptureSummary
  session: SessionStatus | undefined
}

/** Each ping would otherwise draw every view again. */
const withoutLatency = (sessions: SessionStatus[]): SessionStatus[] =>
  sessions.map(({ latency: _latency, ...session }) => session)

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
    { select: withoutLatency, refetchInterval: ({ state }) => (state.data?.length ? RATE_REFRESH_MS : false) },
  )
}

export function useSessionOf(capture: string | undefined): SessionStatus | undefined {
  return useSessions().find((session) => session.capture === capture)
}
