import type { ReadEvent } from '../../core/formats/interpreter.ts'
import type { ReadBatch } from '../../core/formats/read.ts'
import type { ImportReport } from '../../shared/captures.ts'
import type { Capture } from './capture-host.ts'
import { entryOfItem, type Entry } from './entry.ts'
import { entryOfFrame } from './frame-entry.ts'
import { pack } from './packed.ts'

const LISTED_PROBLEMS = 50

function entryOfEvent(event: ReadEvent): Entry {
  const { at } = event
  if ('item' in event) return entryOfItem(event.item, at, event.note)
  if ('frame' in event) return entryOfFrame(event.frame, event.itemCount, at ?? 0)
  if ('marker' in event) return { kind: 'marker', channel: event.channel, at, body: JSON.stringify(event.marker) }
  return { kind: 'state', channel: event.channel, at, body: JSON.stringify(event.change) }
}

export const emptyReport = (): ImportReport => ({
  forms: [],
  notes: [],
  records: 0,
  frames: 0,
  problems: [],
  problemCount: 0,
})

/** Stores one batch of an input, and adds it to `report`. */
export async function importBatch(
  capture: Capture,
  { events, items, problems, forms, notes }: ReadBatch,
  report: ImportReport,
): Promise<void> {
  await capture.call('record', pack(events.map(entryOfEvent)))
  report.forms = [...forms]
  report.notes = [...notes]
  report.records += items.length
  report.frames += events.filter((event) => 'frame' in event).length
  report.problems.push(...problems.slice(0, LISTED_PROBLEMS - report.problems.length))
  report.problemCount += problems.length
}
