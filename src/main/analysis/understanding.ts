import type { Transcript } from '../../core/agents/transcript.ts'
import { Chronological } from '../../core/channel/chronological.ts'
import { Diagnosis } from '../../core/findings/diagnosis.ts'
import type { Readout } from '../../core/query/record.ts'
import type { ScanProgress } from '../../shared/analysis.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import { EVENT_ENTRY_KINDS, eventOfEntry } from '../capture/entry-events.ts'
import type { StoredEntry } from '../capture/entry.ts'
import type { Consumer } from './scan.ts'
import type { Scans } from './scans.ts'

class Follower implements Consumer {
  readonly background = true
  readonly ordered: Chronological<Diagnosis>

  constructor({ source }: CaptureMeta) {
    this.ordered = new Chronological(() => new Diagnosis(source !== 'import'))
  }

  take(record: Readout, { id, at }: StoredEntry): void {
    this.ordered.observe({ item: record.item, decoded: record.decoded, ref: id, at })
  }

  other(entry: StoredEntry): void {
    const event = eventOfEntry(entry)
    if (!('item' in event)) this.ordered.observe({ ...event, ref: entry.id })
  }
}

export interface Understanding {
  diagnosis: Diagnosis
  transcript: Transcript
  progress: ScanProgress
}

const QUESTION = 'understanding'
const EVERYTHING = { kinds: EVENT_ENTRY_KINDS }

/** The one pass over a whole capture that its findings and every view of its agents share. */
export async function understand(scans: Scans, capture: string): Promise<Understanding> {
  const { consumer, progress } = await scans.of(capture, EVERYTHING, QUESTION, (meta) => new Follower(meta))
  const diagnosis = consumer.ordered.model
  return { diagnosis, transcript: diagnosis.transcript, progress }
}

/** As far as it has got, for a list that must not wait for it. */
export const diagnosisSoFar = (scans: Scans, capture: string): Diagnosis | undefined =>
  scans.peek<Follower>(capture, EVERYTHING, QUESTION)?.ordered.model
