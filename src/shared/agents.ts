import { z } from 'zod'
import type { ScanProgress, Series } from './analysis.ts'
import type { RolePolicy } from './roles.ts'

/** A stream that is silent for this long has stalled, and after the second it has never ended. */
export const STALLED_MS = 15_000
export const NEVER_ENDED_MS = 120_000

export type ResponseStatus = 'streaming' | 'complete' | 'cancelled' | 'error'

/** What a streaming response is doing, when it is not simply streaming. `quiet`: its pattern has no end marker. */
export type Standing = 'waiting' | 'quiet' | 'stalled' | 'never-ended'

export type Protocol = 'tokens' | 'appends' | 'turn' | 'run' | 'anthropic' | 'openai'

/** A message that something came from, and who published it. */
export interface Signed {
  /** The capture's entry. */
  ref: number
  time: number | undefined
  clientId: string | undefined
  /** `extras.userClaim` */
  role: string | undefined
}

export interface Citation {
  ref: number
  source: string | undefined
  url: string | undefined
  title: string | undefined
  startOffset: number | undefined
  endOffset: number | undefined
  snippet: string | undefined
}

export interface PartView {
  ref: number
  kind: 'text' | 'reasoning' | 'tool'
  /** A tool call's arguments. */
  text: string
  /** Characters past the most that a view shows. */
  leftOut: number
  tool?: string | undefined
  result?: { ref: number; text: string } | undefined
  citations: Citation[]
}

export interface Timing {
  /** From the prompt. Without one, or for a regeneration, from the response's start. */
  firstTokenMs?: number | undefined
  durationMs?: number | undefined
  longestStallMs?: number | undefined
  pieces: number
  perSecond?: number | undefined
}

export interface ResponseView extends Signed {
  channel: string | undefined
  id: string
  protocol: Protocol
  status: ResponseStatus
  standing?: Standing | undefined
  silentMs?: number | undefined
  /** Why some of it is missing, if any is. */
  partial?: string | undefined
  failure?: string | undefined
  prompt?: (Signed & { text: string }) | undefined
  parts: PartView[]
  /** The channel that its reasoning would be on, if threaded. */
  thread?: string | undefined
  sources: [source: string, count: number][]
  cancel?: (Signed & { scope: string }) | undefined
  branch?: 'edit' | 'regenerate' | undefined
  /** How many forks lie between it and the first line of its conversation. */
  depth: number
  /** Whose turn or run it is. */
  owner?: string | undefined
  timing: Timing
  messages: number
}

export interface Decision extends Signed {
  decision: 'approved' | 'rejected'
  underRole?: boolean
}

export interface ApprovalView {
  channel: string | undefined
  id: string
  tool: string | undefined
  /** JSON text, as sent. */
  arguments: string | undefined
  request: Signed | undefined
  /** Why it cannot be answered from here, if it cannot. */
  obstacle?: string | undefined
  minimumRole?: string | undefined
  decisions: Decision[]
  progress?: { ref: number; text: string } | undefined
  /** Set while it waits: since when, on this machine's clock. */
  waitingSince?: number | undefined
  waitedMs?: number | undefined
}

export interface Attendee {
  clientId: string
  kind: 'user' | 'agent'
  devices: { ref: number; label: string }[]
}

export interface ConversationPage extends ScanProgress {
  responseCount: number
  /** Position of the first of `responses`. */
  from: number
  responses: ResponseView[]
  /** Positions of the first few that are stalled or never ended, and how many there are. */
  stuck: { count: number; positions: number[] }
  /** Messages that could not be decoded, and so could not be placed. */
  undecoded: number
  rooms: { channel: string | undefined; attendees: Attendee[]; abandoned: boolean }[]
}

export interface Inbox {
  pending: ApprovalView[]
  pendingCount: number
  /** Newest first. */
  decided: ApprovalView[]
  decidedCount: number
  policy?: RolePolicy | undefined
}

export interface ResponseDetail {
  timing: Timing
  rate: Series
}

const CANCEL_SCOPES = ['turn', 'client', 'own', 'all'] as const
export const cancelScopeSchema = z.enum(CANCEL_SCOPES)
export type CancelScope = z.infer<typeof cancelScopeSchema>
