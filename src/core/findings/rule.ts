import type { Evidence, Severity } from '../../shared/findings.ts'
import type { RolePolicy } from '../../shared/roles.ts'
import type { Transcript } from '../agents/transcript.ts'
import type { SeenChange, SeenFrame, SeenMarker, SeenRecord } from '../channel/observation.ts'
import type { JsonObject } from '../codec/json.ts'

/** One time that a rule held. Those with the same rule, channel and subject are one finding, worded by the first. */
export interface Occurrence {
  severity: Severity
  channel?: string | undefined
  subject?: string | undefined
  message: string
  advice: string
  evidence: Evidence[]
  /** How many times it stands for, when more than one. */
  count?: number
  last?: number | undefined
}

/** What is known when the findings are asked for. */
export interface Present {
  /** When the last frame came, on the receiver's clock. */
  lastHeard: number
  /** The capture is not growing. */
  finished: boolean
  transcript: Transcript
  policy: RolePolicy | undefined
}

export interface Watcher {
  record?(record: SeenRecord): void
  /** `frame` is the parsed frame of `seen`. */
  received?(frame: JsonObject, seen: SeenFrame): void
  sent?(frame: JsonObject, seen: SeenFrame): void
  socket?(seen: SeenFrame): void
  marker?(marker: SeenMarker): void
  change?(change: SeenChange): void
  /** What holds for now, and may stop holding. */
  standing?(present: Present): Occurrence[]
}

export interface Rule {
  code: string
  /** `ours`: we recorded it, so its rewinds are the operator's own. */
  watch(report: (occurrence: Occurrence) => void, source: { ours: boolean }): Watcher
}
