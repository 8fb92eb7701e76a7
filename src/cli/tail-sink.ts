import type { Item } from '../core/codec/item.ts'
import type { FrameBody } from '../core/formats/frame.ts'
import { entryOfItem } from '../main/capture/entry.ts'
import type { Recorder } from '../main/capture/recorder.ts'
import type { ConnectionObserver } from '../main/realtime/observer.ts'
import { recordingObserver } from '../main/realtime/recording.ts'
import type { RecordPrinter } from './record-printer.ts'

/** More would make a text so long that it is slow to build. */
const PRINTED_AT_ONCE = 128

/** Where `tail` puts what arrives: it prints and stores the same records, and no more than were asked for. */
export class TailSink {
  readonly recording: ConnectionObserver | undefined
  /** Resolves when the count is reached. */
  readonly full: Promise<void>
  readonly #printer: RecordPrinter | undefined
  readonly #recorder: Recorder | undefined
  readonly #reachCount: () => void
  #remaining: number
  #unprinted: Item[] = []

  constructor(printer: RecordPrinter | undefined, recorder: Recorder | undefined, count = Infinity) {
    this.#printer = printer
    this.#recorder = recorder
    this.recording = recorder && recordingObserver(recorder)
    this.#remaining = count
    const { promise, resolve } = Promise.withResolvers<void>()
    this.full = promise
    this.#reachCount = resolve
  }

  frame(body: FrameBody, received: Item[]): void {
    if (received.length > 0 && this.#remaining === 0) return
    const items = this.#take(received)
    this.recording?.frame(body, items)
  }

  history(fetched: Item[]): void {
    for (const item of this.#take(fetched)) this.#recorder?.add(entryOfItem({ ...item, origin: 'history' }, Date.now()))
  }

  stop(): void {
    this.#remaining = 0
  }

  async flush(): Promise<void> {
    const items = this.#unprinted
    this.#unprinted = []
    await this.#printer?.print(items)
  }

  #take(offered: Item[]): Item[] {
    const counted = offered[0]?.kind === 'message'
    const items = counted && offered.length > this.#remaining ? offered.slice(0, this.#remaining) : offered
    if (counted && (this.#remaining -= items.length) === 0) this.#reachCount()
    if (!this.#printer || items.length === 0) return items
    // What arrives in one turn of the event loop is printed together.
    if (this.#unprinted.length === 0) setImmediate(() => void this.flush())
    for (const item of items) this.#unprinted.push(item)
    if (this.#unprinted.length >= PRINTED_AT_ONCE) void this.flush()
    return items
  }
}
