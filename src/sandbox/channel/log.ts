import { Queue } from '../queue.ts'
import type { Stamp } from '../wire/content.ts'
import { footprint, type Item } from '../wire/item.ts'
import type { Retention } from './retention.ts'
import { SerialSeries } from './serials.ts'

/** Where a publish came from. `id` is the base of the ids of items that bring none (TM2a). */
export interface Origin {
  id: string
  connectionId?: string | undefined
}

/** Consecutive items of one publish, all of one kind, which travel in one frame. They follow position `after`. */
export interface Batch<T extends Item = Item> {
  origin: Origin
  timestamp: number
  after: number
  items: T[]
}

/** Turns what a client sent into what the channel keeps. */
export type Complete<D, T extends Item> = (draft: D, stamp: Stamp) => T

/**
 * All that a channel retains, in order: messages, their changes, annotations and presence. The first item has
 * position 1, and the log holds those after `tail` up to and including `head`. Live delivery, rewind, resume and
 * history are all reads of it.
 */
export class Log {
  readonly #retention: Retention
  /** For what is appended from now on. */
  ttl: number
  readonly #series = new SerialSeries()
  /** For each retained item, the publish that it came in. */
  readonly #batches = new Queue<Batch>()
  #head = 0
  #latestTimestamp = 0

  constructor(retention: Retention, ttl: number) {
    this.#retention = retention
    this.ttl = ttl
  }

  get head(): number {
    return this.#head
  }

  get tail(): number {
    return this.#head - this.#batches.length
  }

  append<D, T extends Item>(origin: Origin, drafts: D[], complete: Complete<D, T>): Batch<T> {
    // Searching by time needs timestamps in order, even if the clock is set back.
    const timestamp = (this.#latestTimestamp = Math.max(this.#latestTimestamp, Date.now()))
    const after = this.#head
    const { id, connectionId } = origin
    const items = drafts.map((draft, index) =>
      complete(draft, { id: `${id}:${index}`, serial: this.serialAt(after + index + 1), timestamp, connectionId }),
    )
    const batch = { origin, timestamp, after, items }

    let bytes = 0
    for (const item of items) {
      this.#batches.push(batch)
      bytes += footprint(item)
    }
    this.#head += items.length
    this.#retention.hold(bytes, this.ttl, () => this.#batches.drop(items.length))
    return batch
  }

  /** The next items for a reader that has seen everything up to `position`. */
  batchAfter(position: number): Batch | undefined {
    const batch = this.#batches.at(position - this.tail)
    if (!batch || batch.after === position) return batch
    return { ...batch, after: position, items: batch.items.slice(position - batch.after) }
  }

  at(position: number): Item | undefined {
    const batch = this.#batches.at(position - 1 - this.tail)
    return batch?.items[position - 1 - batch.after]
  }

  /** The position after which every retained item was published at `time` or later. */
  positionBefore(time: number): number {
    let low = 0
    let high = this.#batches.length
    while (low < high) {
      const middle = (low + high) >>> 1
      const batch = this.#batches.at(middle)
      if (batch && batch.timestamp < time) low = middle + 1
      else high = middle
    }
    return this.tail + low
  }

  serialAt(position: number): string {
    return this.#series.serialAt(position)
  }

  /** Undefined for a serial that this log never gave out. */
  positionOf(serial: string): number | undefined {
    const position = this.#series.positionOf(serial)
    return position !== undefined && position <= this.#head ? position : undefined
  }
}
