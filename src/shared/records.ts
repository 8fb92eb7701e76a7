import type { FindingMark } from './findings.ts'
import type { ItemKind } from './protocol.ts'
import { SIGNATURES } from './webhooks.ts'

export type PayloadType = 'json' | 'text' | 'binary' | 'none'

export type DecodeErrorCode = 'no-key' | 'wrong-key' | 'key-length' | 'damaged' | 'missing-base' | 'unknown-step'

export interface DecodeError {
  code: DecodeErrorCode
  message: string
}

/** Whether the right key would make the message readable. */
export function needsKey(error: DecodeError | undefined): boolean {
  return error?.code === 'no-key' || error?.code === 'wrong-key' || error?.code === 'key-length'
}

/** A payload for display: `text` is exactly as sent, and base64 when the type is `binary`. */
export interface PayloadView {
  type: PayloadType
  text: string
  size: number
}

/** One line of the message list. */
export interface MessageRow {
  id: number
  kind: ItemKind
  channel?: string
  /** When it was received; absent for an import. */
  receivedAt?: number
  timestamp?: number
  name?: string
  action: string
  clientId?: string
  type?: PayloadType
  /** The payload's start, on one line; ends in an ellipsis if there is more. */
  preview: string
  size: number
  key?: string
  unverified?: true
  error?: DecodeError
  /** A version's reason, or an annotation's type. */
  note?: string
  /** Absent for what arrived live. */
  origin?: Origin
  /** Set by Ably from the publisher's token; a client cannot forge it. */
  userClaim?: string
  /** The size of the delta that it came as, and of what that stood for. */
  delta?: { sent: number; full: number }
  /** How many versions are folded into this row, when more than one. */
  versions?: number
  /** Its annotations, summed for each name or type. */
  tallies?: Tally[]
  /** The note of its bookmark, which may be empty. */
  bookmark?: string | undefined
  /** A finding that it is evidence for. */
  finding?: FindingMark | undefined
}

/** `backlog`: sent again by a rewind. `history`: fetched afterwards. `sent`: published by the client of an import. */
export const ORIGINS = [
  'backlog',
  'history',
  'sent',
  ...SIGNATURES.map((signature) => `webhook-${signature}` as const),
] as const
export type Origin = (typeof ORIGINS)[number]

export interface Tally {
  type: string
  name?: string
  count: number
  clientIds: string[]
  /** Ably left some clients out of the list. */
  clipped: boolean
}

/** One step of the encoding chain, undone. */
export interface DecodingStep {
  step: string
  key?: string
  /** Absent on the step that failed, and on those that were not reached. */
  result?: PayloadView
  failed?: true
}

export interface MessageDetail extends MessageRow {
  payload?: PayloadView
  /** The wire message as JSON text, without its data. */
  envelope: string
  /** The whole wire message as JSON text, still encoded. */
  wireMessage: string
  wireData: PayloadView
  steps: DecodingStep[]
  /** How many separately encrypted fragments it was split into. */
  fragments?: number
  /** The fields that came out of an AES-GCM envelope. */
  secretFields?: string[]
  serial?: string
}
