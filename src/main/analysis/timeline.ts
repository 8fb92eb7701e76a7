import { actionOf } from '../../core/codec/item.ts'
import { differenceOf, snapshotOf, type Snapshot } from '../../core/diff/messages.ts'
import { StreamSorter } from '../../core/diff/streams.ts'
import type { Change } from '../../core/diff/structure.ts'
import { timeOf, type Readout } from '../../core/query/record.ts'
import type { ScrubberMark, StepRow, Stream } from '../../shared/analysis.ts'
import { describeMarker } from '../../shared/markers.ts'
import { markerRow } from '../capture/bodies.ts'
import type { StoredEntry } from '../capture/entry.ts'
import type { Consumer } from './scan.ts'

const MARKS = 200
const NAMED_PATHS = 4
const MARK_RANK: Record<StepRow['kind'], number> = { same: 0, first: 1, change: 2, hole: 3, break: 4 }

const weigh = ({ before, after }: Change): number =>
  (JSON.stringify(before)?.length ?? 0) + (JSON.stringify(after)?.length ?? 0)

function summarise(changes: Change[], headers: Change[]): string {
  const paths = [
    ...changes.map(({ path }) => path.slice(1) || 'payload'),
    ...headers.map(({ path }) => `header ${path.slice(1)}`),
  ]
  return (
    paths.slice(0, NAMED_PATHS).join(', ').slice(0, 200) +
    (paths.length > NAMED_PATHS ? ` and ${paths.length - NAMED_PATHS} more` : '')
  )
}

/** Notices history that was saved newest first, as Ably gives it. */
export class TimeOrder {
  #last: number | undefined
  #rose = false
  #fell = false

  add(time: number | undefined): void {
    if (time === undefined) return
    this.#rose ||= time > (this.#last ?? time)
    this.#fell ||= time < (this.#last ?? time)
    this.#last = time
  }

  get hasRisen(): boolean {
    return this.#rose
  }

  get isBackwards(): boolean {
    return this.#fell && !this.#rose
  }
}

/** The same steps in the other direction: each change moves to the later of the two messages that it lies between. */
function turnedRound(steps: StepRow[]): StepRow[] {
  let earlier: StepRow | undefined
  return steps.toReversed().map((step) => {
    if (step.kind === 'hole' || step.kind === 'break') return step
    const { kind = 'first', size = 0, summary = '' } = earlier ?? {}
    const turned = { ...step, kind, size, summary, previous: earlier?.id }
    earlier = step
    return turned
  })
}

function addFolding(rows: StepRow[], step: StepRow): void {
  const last = rows.at(-1)
  // A run keeps its first id, so that it stays selected as it grows.
  if (step.kind === 'same' && last?.kind === 'same') rows[rows.length - 1] = { ...last, run: (last.run ?? 1) + 1 }
  else rows.push(step)
}

/** One stream's messages as steps: what each changed since the last that could be read. */
export class Timeline implements Consumer {
  readonly #stream: Stream
  readonly #ignored: readonly string[]
  readonly #sorter: StreamSorter
  readonly #steps: StepRow[] = []
  readonly #folded: StepRow[] = []
  readonly #order = new TimeOrder()
  #last: { id: number; snapshot: Snapshot } | undefined

  constructor(stream: Stream, ignored: readonly string[]) {
    this.#stream = stream
    this.#ignored = ignored
    this.#sorter = new StreamSorter(stream.by)
  }

  take(record: Readout, { id, at }: StoredEntry): void {
    const placed = this.#sorter.place(record)
    if (!placed || (placed.key ?? this.#stream.key) !== this.#stream.key) return
    const step = { id, time: timeOf(record.item, at), clientId: placed.clientId, size: 0 }
    this.#order.add(step.time)
    const snapshot = snapshotOf(placed, this.#ignored)
    if (!snapshot)
      return this.#add({
        ...step,
        kind: 'hole',
        summary: placed.key === undefined ? 'Not decoded; it may be of this stream' : 'Not decoded',
      })

    const last = this.#last
    this.#last = { id, snapshot }
    if (!last) return this.#add({ ...step, kind: 'first', summary: '' })
    const { changes, headers } = differenceOf(last.snapshot, snapshot)
    const size = [...changes, ...headers].reduce((sum, change) => sum + weigh(change), 0)
    const action = actionOf(record.item)
    const event = action === 'message.create' ? '' : action.replace('message.', '')
    // A leave or a deletion is news even when the payload is the same.
    const kind = size > 0 || event === 'leave' || event === 'delete' ? 'change' : 'same'
    this.#add({
      ...step,
      kind,
      size,
      previous: last.id,
      summary: [event, summarise(changes, headers)].filter(Boolean).join(': '),
    })
  }

  other(entry: StoredEntry): void {
    const marker = markerRow(entry)
    if (this.#steps.length === 0 || !['gap', 'resumed', 'unrecorded'].includes(marker.type)) return
    this.#add({ id: marker.id, kind: 'break', time: marker.at, size: 0, summary: describeMarker(marker, marker.at) })
  }

  rows(foldUnchanged: boolean): StepRow[] {
    if (!this.#order.isBackwards) return foldUnchanged ? this.#folded : this.#steps
    const steps = turnedRound(this.#steps)
    const folded: StepRow[] = []
    if (foldUnchanged) for (const step of steps) addFolding(folded, step)
    return foldUnchanged ? folded : steps
  }

  #add(step: StepRow): void {
    this.#steps.push(step)
    addFolding(this.#folded, step)
  }
}

/** For each stretch of time, its most telling step. Without times, steps are evenly spaced. */
export function marksOf(rows: StepRow[]): { marks: ScrubberMark[]; from?: number; to?: number } {
  const [from, to] = [rows[0]?.time, rows.at(-1)?.time]
  const timed = from !== undefined && to !== undefined && to > from
  const marks = new Map<number, ScrubberMark>()
  for (const [index, { time, kind, size }] of rows.entries()) {
    const position =
      timed && time !== undefined
        ? Math.min(1, Math.max(0, (time - from) / (to - from)))
        : index / Math.max(1, rows.length - 1)
    const slot = Math.round(position * MARKS)
    const held = marks.get(slot)
    if (!held || MARK_RANK[kind] > MARK_RANK[held.kind] || (kind === held.kind && size > held.size))
      marks.set(slot, { position, index, kind, size })
  }
  return { marks: [...marks.values()], from, to }
}
