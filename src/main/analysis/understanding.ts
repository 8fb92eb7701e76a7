import { Transcript } from '../../core/agents/transcript.ts'
import { Chronological } from '../../core/channel/chronological.ts'
import type { Readout } from '../../core/query/record.ts'
import type { ScanProgress } from '../../shared/analysis.ts'
import { EVENT_ENTRY_KINDS, eventOfEntry } from '../capture/entry-events.ts'
import type { StoredEntry } from '../capture/entry.ts'
import type { Consumer } from './scan.ts'
import type { Scans } from './scans.ts'

class Follower implements Consumer {
  readonly ordered = new Chronological(() => new Transcript())

  take(record: Readout, { id, at }: StoredEntry): void {
    this.ordered.observe({ item: record.item, decoded: record.decoded, ref: id, at })
  }

  other(entry: StoredEntry): void {
    const event = eventOfEntry(entry)
    if (!('item' in event)) this.ordered.observe({ ...event, ref: entry.id })
  }
}

/** The one pass over a whole capture that every view of its agents shares. */
export async function understand(
  scans: Scans,
  capture: string,
): Promise<{ transcript: Transcript; progress: ScanProgress }> {
  const { consumer, progress } = await scans.of(
    capture,
    { kinds: EVENT_ENTRY_KINDS },
    'understanding',
    () => new Follower(),
  )
  return { transcript: consumer.ordered.model, progress }
}
