import type { ScanProgress } from './analysis.ts'

export const SEVERITIES = ['error', 'warning'] as const
export type Severity = (typeof SEVERITIES)[number]

/** Something in the capture that speaks for a finding. It holds no payload. */
export interface Evidence {
  /** The capture's entry. */
  ref: number
  kind: 'message' | 'frame' | 'marker' | 'state'
  note: string
  /** A message's id. */
  id?: string | undefined
  time?: number | undefined
}

export interface Finding {
  /** The same for as long as the finding stands. */
  key: string
  code: string
  severity: Severity
  channel: string | undefined
  message: string
  advice: string
  /** The first few. */
  evidence: Evidence[]
  /** How many times it happened. */
  count: number
  first: number | undefined
  last: number | undefined
}

export interface FindingList extends ScanProgress {
  findings: Finding[]
  /** Findings past the most that are kept. */
  leftOut: number
  /** Without frames, the rules about the connection have nothing to read. */
  hasFrames: boolean
}

export type FindingMark = Pick<Finding, 'code' | 'severity'>
