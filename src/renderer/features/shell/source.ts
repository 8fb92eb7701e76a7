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

export function useSessions(): SessionStatus[] {
  return useApi('sessions.list', {}).data ?? []
}

/** Call once: each caller would keep a timer of its own. */
export function useSessionPolling(): void {
  useApi('sessions.list', {}, { refetchInterval: ({ state }) => (state.data?.length ? RATE_REFRESH_MS : false) })
}

export function useSessionOf(capture: string | undefined): SessionStatus | undefined {
  return useSessions().find((session) => session.capture === capture)
}
