import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Keyring } from '../../core/codec/keyring.ts'
import { BatchDecoder } from '../../core/codec/neighbours.ts'
import type { Readout } from '../../core/query/record.ts'
import type { ScanProgress } from '../../shared/analysis.ts'
import type { Capture } from '../capture/capture-host.ts'
import { isItemEntry, itemOfEntry, type StoredEntry } from '../capture/entry.ts'
import type { Selection } from '../capture/selection.ts'

/** A scan that no view has asked about for this long rests until one does. */
const UNWATCHED_MS = 3000
/** A view waits for this many entries, or for all, so that a small answer comes whole. */
const FIRST_ENTRIES = 1000
/** The connection shares this thread, and a batch of large payloads can take seconds to compare. */
const TURN_MS = 20

/** Works something out from a capture's records, given once each and in order. */
export interface Consumer {
  take(record: Readout, entry: StoredEntry): void
  /** A marker, frame or state change, if the selection has those. */
  other?(entry: StoredEntry): void
}

export interface ScanSetup<Kind extends Consumer> {
  capture: Capture
  keyring: Keyring
  selection: Selection
  create(): Kind
  /** `reshaped`: earlier results are void. */
  advanced(reshaped: boolean): void
}

/** Feeds a consumer from a capture in the background, and from then on only what the capture gains. Nothing is stored. */
export class Scan<Kind extends Consumer> {
  consumer: Kind
  readonly #setup: ScanSetup<Kind>
  #decoder: BatchDecoder
  #after = 0
  #progress: ScanProgress = { scanned: 0, total: 0, state: 'running' }
  #askedAt = 0
  #running: Promise<void> | undefined
  #answerable = Promise.resolve()
  #again = false
  #failure: unknown

  constructor(setup: ScanSetup<Kind>) {
    this.#setup = setup
    this.consumer = setup.create()
    this.#decoder = new BatchDecoder(setup.keyring)
  }

  get progress(): ScanProgress {
    return { ...this.#progress }
  }

  /** Sets it going, and waits for its first results, which on a live tail are all there are. */
  async catchUp(): Promise<this> {
    this.#askedAt = Date.now()
    this.#again = true
    if (!this.#running && !this.#failure && this.#progress.state !== 'cancelled') this.#start()
    await this.#answerable
    if (this.#failure) throw this.#failure
    return this
  }

  setCancelled(cancelled: boolean): void {
    this.#progress.state = cancelled ? 'cancelled' : 'running'
    this.#setup.advanced(false)
  }

  #start(): void {
    const { promise, resolve } = Promise.withResolvers<void>()
    this.#answerable = promise
    this.#running = this.#run(resolve)
      .catch((error: unknown) => {
        this.#failure = error
        this.#setup.advanced(true)
      })
      .finally(() => {
        this.#running = undefined
        resolve()
      })
  }

  async #run(answer: () => void): Promise<void> {
    const { capture, selection, advanced } = this.#setup
    const progress = this.#progress
    const cancelled = (): boolean => progress.state === 'cancelled'
    let fed = 0
    while (!cancelled() && Date.now() - this.#askedAt < UNWATCHED_MS) {
      this.#again = false
      const [{ total }, entries] = await Promise.all([
        capture.call('page', selection, 0, 0),
        capture.call('next', selection, this.#after),
      ])
      if (cancelled()) return
      await this.#feed(entries)
      if (cancelled()) return
      const before = progress.state
      // Entries that we never met were put behind us, by a backfill.
      const missed = entries.length === 0 && progress.scanned < total
      if (missed) this.#restart()
      progress.total = Math.max(total, progress.scanned)
      progress.state = progress.scanned < total ? 'running' : 'done'
      if (entries.length > 0 || missed || before !== progress.state) advanced(missed)
      fed += entries.length
      if (fed >= FIRST_ENTRIES || progress.state === 'done') answer()
      if (progress.state === 'done' && !this.#again) return
    }
  }

  async #feed(entries: StoredEntry[]): Promise<void> {
    const records = this.#decoder.decode(entries.filter(isItemEntry).map(itemOfEntry)).values()
    let turnEnd = performance.now() + TURN_MS
    for (const entry of entries) {
      if (performance.now() > turnEnd) {
        await nextTurn()
        turnEnd = performance.now() + TURN_MS
      }
      const record = isItemEntry(entry) ? records.next().value : undefined
      if (record) this.consumer.take(record, entry)
      else this.consumer.other?.(entry)
      this.#after = entry.id
    }
    this.#progress.scanned += entries.length
  }

  #restart(): void {
    this.consumer = this.#setup.create()
    this.#decoder = new BatchDecoder(this.#setup.keyring)
    this.#after = 0
    this.#progress.scanned = 0
  }
}
