import { Buckets } from '../../core/charts/buckets.ts'
import { fieldOf } from '../../core/charts/traffic.ts'
import { asNumber } from '../../core/codec/json.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import { StreamSorter } from '../../core/diff/streams.ts'
import { Matcher } from '../../core/query/matcher.ts'
import { timeOf, type Readout } from '../../core/query/record.ts'
import type { FieldValue, Search, Stream } from '../../shared/analysis.ts'
import type { StoredEntry } from '../capture/entry.ts'
import type { Consumer } from './scan.ts'
import { mayHold } from './sieve.ts'
import { TimeOrder } from './timeline.ts'

const MAX_STREAMS = 100_000
const MAX_VALUE_CHARS = 500

/** The ids of the entries that match a search. No text is kept. */
export class SearchResults implements Consumer {
  readonly matcher: Matcher
  readonly ids: number[] = []

  constructor(search: Search) {
    this.matcher = new Matcher(search)
  }

  sift(entries: StoredEntry[], keyring: Keyring): StoredEntry[] {
    const { pattern } = this.matcher
    return pattern ? mayHold(entries, pattern, keyring) : entries
  }

  take(record: Readout, { id, at }: StoredEntry): void {
    if (this.matcher.test(record, at)) this.ids.push(id)
  }
}

export interface CountedStream {
  channel: string | undefined
  key: string
  count: number
}

/** The streams that there are, and how many messages each has. */
export class StreamCounts implements Consumer {
  readonly streams = new Map<string, CountedStream>()
  /** Messages whose stream cannot be told, since they could not be decoded. */
  unplaced = 0
  readonly #sorter: StreamSorter

  constructor(by: string) {
    this.#sorter = new StreamSorter(by)
  }

  take(record: Readout): void {
    const placed = this.#sorter.place(record)
    if (!placed) return
    if (placed.key === undefined) return void this.unplaced++
    const { channel } = record.item
    const name = JSON.stringify([channel, placed.key])
    const stream = this.streams.get(name) ?? { channel, key: placed.key, count: 0 }
    stream.count++
    if (this.streams.size < MAX_STREAMS) this.streams.set(name, stream)
  }
}

/** Every value that one field of a stream has had. */
export class FieldHistory implements Consumer {
  readonly numbers = new Buckets('samples')
  readonly #stream: Stream
  readonly #path: string
  readonly #sorter: StreamSorter
  /** The first and last message of each run of one value: which of them set it depends on the order of time. */
  readonly #runs: { first: FieldValue; last: FieldValue; text: string | undefined }[] = []
  readonly #order = new TimeOrder()

  constructor(stream: Stream, path: string) {
    this.#stream = stream
    this.#path = path
    this.#sorter = new StreamSorter(stream.by)
  }

  get values(): FieldValue[] {
    return this.#order.isBackwards ? this.#runs.map(({ last }) => last).reverse() : this.#runs.map(({ first }) => first)
  }

  take(record: Readout, { id, at }: StoredEntry): void {
    const placed = this.#sorter.place(record)
    if (!placed || (placed.key ?? this.#stream.key) !== this.#stream.key) return
    const hole = placed.decoded.error !== undefined
    const value = hole ? undefined : fieldOf(placed, this.#path)
    const text: string | undefined = JSON.stringify(value)
    const shown = text && text.length > MAX_VALUE_CHARS ? `${text.slice(0, MAX_VALUE_CHARS)}…` : text
    const point = { id, time: timeOf(record.item, at), clientId: placed.clientId, hole, text: shown }
    this.#order.add(point.time)
    const number = asNumber(value)
    if (number !== undefined && Number.isFinite(number) && point.time !== undefined)
      this.numbers.add(point.time, number)
    const run = this.#runs.at(-1)
    if (run && run.text === text && run.first.hole === hole) run.last = point
    else this.#runs.push({ first: point, last: point, text })
  }
}
