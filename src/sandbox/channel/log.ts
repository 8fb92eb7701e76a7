import { Queue } from '../queue.ts'
import { messageSize, type Draft, type Message } from '../wire/message.ts'
import type { Retention } from './retention.ts'
import { SerialSeries } from './serials.ts'

/** Roughly what a message's objects, id and serial take on the heap. */
const OVERHEAD_BYTES = 768

/** Where a publish came from. `id` is the base of the ids of messages that bring none (TM2a). */
export interface Origin {
  id: string
  connectionId?: string | undefined
}

/** Consecutive messages of one publish, which travel in one frame. They follow position `after`. */
export interface Batch {
  origin: Origin
  timestamp: number
  after: number
  messages: Message[]
}

/**
 * A channel's retained messages, in order. The first message ever published has position 1, and the log holds those
 * after `tail` up to and including `head`. Live delivery, rewind, resume and history are all reads of it.
 */
export class MessageLog {
  readonly #retention: Retention
  readonly #series = new SerialSeries()
  /** For each retained message, the publish that it came in. */
  readonly #batches = new Queue<Batch>()
  #head = 0
  #latestTimestamp = 0

  constructor(retention: Retention) {
    this.#retention = retention
  }

  get head(): number {
    return this.#head
  }

  get tail(): number {
    return this.#head - this.#batches.length
  }

  append(origin: Origin, drafts: Draft[]): Batch {
    // Searching by time needs timestamps in order, even if the clock is set back.
    const timestamp = (this.#latestTimestamp = Math.max(this.#latestTimestamp, Date.now()))
    const after = this.#head
    const messages = drafts.map((draft, index) => ({
      ...draft,
      id: draft.id ?? `${origin.id}:${index}`,
      serial: this.serialAt(after + index + 1),
      timestamp,
      connectionId: origin.connectionId,
    }))
    const batch = { origin, timestamp, after, messages }

    let bytes = 0
    for (const message of messages) {
      this.#batches.push(batch)
      bytes += OVERHEAD_BYTES + messageSize(message) + message.id.length + (message.encoding?.length ?? 0)
    }
    this.#head += messages.length
    this.#retention.hold(bytes, () => this.#batches.drop(messages.length))
    return batch
  }

  /** The next messages for a reader that has seen everything up to `position`. */
  batchAfter(position: number): Batch | undefined {
    const batch = this.#batches.at(position - this.tail)
    if (!batch || batch.after === position) return batch
    return { ...batch, after: position, messages: batch.messages.slice(position - batch.after) }
  }

  /** The retained messages after position `after`, up to and including `through`. */
  slice(after: number, through: number): Message[] {
    const messages: Message[] = []
    for (let position = after; position < through; position++) {
      const batch = this.#batches.at(position - this.tail)
      const message = batch?.messages[position - batch.after]
      if (message) messages.push(message)
    }
    return messages
  }

  /** The position after which every retained message was published at `time` or later. */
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
