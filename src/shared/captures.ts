import type { ProfileColour } from './profile-look.ts'
import type { ChannelState, ConnectionState } from './protocol.ts'

export interface CaptureMeta {
  name: string
  createdAt: number
  source: 'live' | 'demo' | 'import'
  colour?: ProfileColour
}

export interface ChannelCount {
  /** Absent for imported messages that do not name their channel. */
  channel?: string
  messages: number
}

export interface CaptureContents extends CaptureMeta {
  messages: number
  channels: ChannelCount[]
  bookmarks: number
  lastAt?: number
}

/** `library`: in the data folder; `file`: opened from elsewhere; `scratch`: in memory until kept. */
export type CapturePlace = 'library' | 'file' | 'scratch'

export interface CaptureSummary extends CaptureContents {
  id: string
  place: CapturePlace
  path?: string
  bytes: number
}

export interface RecentCapture {
  label: string
  path: string
}

export interface UnreadableCapture {
  id: string
  path: string
  problem: string
}

export interface Page<Row> {
  total: number
  /** Position of the first of `rows` among `total`. */
  from: number
  rows: Row[]
}

export interface AblyErrorInfo {
  message: string
  code?: number
  statusCode?: number
}

export interface StateChange {
  previous: ConnectionState | ChannelState
  current: ConnectionState | ChannelState
  reason?: AblyErrorInfo
  retryIn?: number
  resumed?: boolean
  connectionId?: string
}

export interface StateRow extends StateChange {
  id: number
  at: number
}

export interface TransitionCount {
  from: string
  to: string
  count: number
}

export interface LatencySample {
  at: number
  /** Null when the ping got no answer. */
  ms: number | null
}

export const FRAME_KINDS = ['control-frame', 'data-frame', 'heartbeat'] as const
export type FrameKind = (typeof FRAME_KINDS)[number]

export interface FrameRow {
  id: number
  at: number
  direction: 'in' | 'out'
  action: string
  channel?: string
  summary: string
  size: number
  failed: boolean
  errorCode?: number | undefined
}

/** A part of an input that could not be read. The rest of the input was. */
export interface ReadProblem {
  line?: number
  message: string
}

/** A capture to show, and the job that is still filling it, if it is an import. */
export interface Opened {
  capture: string
  job?: string
}

export interface ImportReport {
  forms: string[]
  notes: string[]
  records: number
  frames: number
  /** The first few of `problemCount`. */
  problems: ReadProblem[]
  problemCount: number
}
