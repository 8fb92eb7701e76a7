import { z } from 'zod'
import type { DecodeError } from './records.ts'

const timeRangeSchema = z.object({ from: z.number(), to: z.number() })
export type TimeRange = z.infer<typeof timeRangeSchema>

/** What narrows a list: a search, a time range, or both. */
export const searchSchema = z.object({ query: z.string().max(2000).default(''), range: timeRangeSchema.optional() })
export type Search = z.infer<typeof searchSchema>

/** How far a pass over a capture has got. Its results so far stand, and grow with the capture. */
export interface ScanProgress {
  scanned: number
  total: number
  state: 'running' | 'done' | 'cancelled'
}

export interface SearchStatus extends ScanProgress {
  matches: number
  /** Messages whose payload could not be looked into, for want of a key or for another reason. */
  locked: number
  unreadable: number
}

/** `name`, `client`, `serial`, `member`, or a field such as `data.orderId`. */
export const streamBySchema = z.string().trim().min(1).max(500)

export const streamSchema = z.object({ by: streamBySchema, channel: z.string().optional(), key: z.string() })
export type Stream = z.infer<typeof streamSchema>

/** A JSON Pointer into the data, or after `headers:` into the headers. A `*` step stands for any. */
export const fieldPathSchema = z
  .string()
  .max(1000)
  .regex(/^(headers:)?(\/.*)?$/s, 'it is a JSON Pointer, such as /updatedAt, /items/*/seen or headers:/trace')

export interface StepRow {
  id: number
  /** `same` stands for `run` messages in a row; `break` is an interruption of the channel. */
  kind: 'first' | 'change' | 'same' | 'hole' | 'break'
  time: number | undefined
  /** The message that it is compared with. */
  previous?: number | undefined
  size: number
  run?: number
  clientId?: string | undefined
  summary: string
}

/** The largest step in a stretch of the timeline. */
export interface ScrubberMark {
  /** From 0 to 1. */
  position: number
  index: number
  kind: StepRow['kind']
  size: number
}

export interface Span {
  text: string
  changed?: boolean
}

/** One line of a comparison. A line without `before` was added, and one without `after` removed. */
export interface DiffLine {
  status: 'same' | 'changed' | 'folded'
  depth: number
  name?: string | undefined
  path?: string | undefined
  before?: Span[] | undefined
  after?: Span[] | undefined
}

export interface Side {
  channel: string | undefined
  name: string | undefined
  clientId: string | undefined
  time: number | undefined
  error?: DecodeError | undefined
}

export interface Comparison {
  before: Side | undefined
  after: Side
  lines: DiffLine[]
  headerLines: DiffLine[]
  changeCount: number
  /** The budget ran out, so more is marked as changed than did. */
  coarse: boolean
  /** Lines past the most that a view shows. */
  linesLeftOut: number
}

export interface FieldValue {
  id: number
  time: number | undefined
  clientId: string | undefined
  /** As sent; absent when the field was, or the message is a hole. */
  text?: string | undefined
  hole?: boolean
}

/** The least and the greatest value in a stretch of time, so that no spike is lost. Null where there was none. */
export interface Point {
  time: number
  low: number | null
  high: number | null
}

export interface Series {
  points: Point[]
  /** The length of each point's stretch. */
  stepMs: number
}

export interface Charts extends ScanProgress {
  messages: Series
  bytes: Series
  size: Series
  delay: Series
  occupancy: Series
  fields: { path: string; series: Series }[]
  names: [name: string, count: number][]
  clients: [clientId: string, count: number][]
  /** Messages with no time, which only the top lists count. */
  untimed: number
}

export const channelPreferencesSchema = z.object({
  channel: z.string(),
  ignored: z.array(fieldPathSchema).max(200),
  pinned: z.array(fieldPathSchema).max(12),
})
export type ChannelPreferences = z.infer<typeof channelPreferencesSchema>

export const recordingSchema = z.object({
  /** A recording goes on in a new capture at this size. */
  capMiB: z.int().min(1, 'a capture has at least 1 MiB').max(1_000_000).default(2048),
  /** The oldest recordings past this total are deleted. Without it, none ever is. */
  keepMiB: z.int().min(1, 'at least 1 MiB is kept').optional(),
})
export type Recording = z.infer<typeof recordingSchema>

export const preferencesSchema = z.object({
  recording: recordingSchema.optional(),
  recentFiles: z.array(z.string()).optional(),
  searches: z.array(z.string().max(2000)).max(100),
  channels: z.array(channelPreferencesSchema),
})
export type Preferences = z.infer<typeof preferencesSchema>
