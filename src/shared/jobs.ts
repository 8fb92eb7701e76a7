import type { ImportReport } from './captures.ts'

/** Long work that reports progress and can be cancelled. */
export interface JobStatus {
  id: string
  /** The capture that it works on. */
  capture: string
  /** The marker that it fills from history. */
  marker?: number | undefined
  /** Set for an import. */
  report?: ImportReport | undefined
  /** Set for a replay: the channel that it publishes on. */
  replayTo?: string | undefined
  state: 'running' | 'done' | 'cancelled' | 'failed'
  /** Records so far. */
  count: number
  /** Why it failed, or what to know about its result. */
  note?: string | undefined
}
