import type { Comparison } from '../../shared/analysis.ts'
import { parseExact } from '../codec/json.ts'
import { textOf, type Payload } from '../codec/payload.ts'
import { headersOf, type Readout } from '../query/record.ts'
import { Budget } from './align.ts'
import { byteLines, structureLines, textLines } from './lines.ts'
import { HEADERS_PREFIX, stepsOfPointer, without } from './pointer.ts'
import { changesOf, compareValues, type Change, type DiffNode } from './structure.ts'

const MAX_LINES = 2000

/** A message made ready to compare: its data and headers as values, less the ignored paths. */
export interface Snapshot {
  payload: Payload
  data: unknown
  headers: unknown
  /** Nested too deeply to compare by structure, so `data` is its text. */
  flat: boolean
}

export function snapshotOf({ item, decoded }: Readout, ignored: readonly string[]): Snapshot | undefined {
  const { payload } = decoded
  if (!payload) return undefined
  const under = (prefix: string): string[][] =>
    ignored
      .filter((path) => path.startsWith(HEADERS_PREFIX) === (prefix !== ''))
      .map((path) => stepsOfPointer(path.slice(prefix.length)))
  const parsed = payload.type === 'json' ? parseExact(payload.text) : undefined
  const flat = parsed?.tooDeep ?? false
  const data = payload.type === 'none' ? undefined : parsed && !flat ? parsed.value : textOf(payload)
  return { payload, flat, data: without(data, under('')), headers: without(headersOf(item), under(HEADERS_PREFIX)) }
}

export interface Difference {
  changes: Change[]
  headers: Change[]
  coarse: boolean
}

function compare(
  before: Snapshot,
  after: Snapshot,
): Difference & { data: DiffNode; headerNode: DiffNode; budget: Budget } {
  const budget = new Budget()
  const data = compareValues(before.data, after.data, budget)
  const headerNode = compareValues(before.headers, after.headers, budget)
  const changes = changesOf(data)
  const coarse = budget.coarse || (changes.length > 0 && (before.flat || after.flat))
  return { changes, headers: changesOf(headerNode), coarse, data, headerNode, budget }
}

/** Text and bytes change as a whole here; only a view shows the words or bytes within. */
export const differenceOf = (before: Snapshot, after: Snapshot): Difference => compare(before, after)

export function linesBetween(before: Snapshot, after: Snapshot): Omit<Comparison, 'before' | 'after'> {
  const { changes, headers, coarse, data, headerNode, budget } = compare(before, after)
  const [was, is] = [before.payload, after.payload]
  const lines =
    was.type === 'binary' && is.type === 'binary'
      ? byteLines(was.bytes, is.bytes, budget)
      : (was.type === 'text' && is.type === 'text') || (before.flat && after.flat)
        ? textLines(textOf(was), textOf(is), budget)
        : structureLines(data, budget, '')
  const noHeaders = headerNode.status === 'same' && Object.keys(headerNode.value ?? {}).length === 0
  return {
    lines: lines.slice(0, MAX_LINES),
    linesLeftOut: Math.max(0, lines.length - MAX_LINES),
    headerLines: noHeaders ? [] : structureLines(headerNode, budget, HEADERS_PREFIX).slice(0, MAX_LINES),
    changeCount: changes.length + headers.length,
    coarse: coarse || budget.coarse,
  }
}
