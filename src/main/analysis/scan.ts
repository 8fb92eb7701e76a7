import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Keyring } from '../../core/codec/keyring.ts'
import { BatchDecoder } from '../../core/codec/neighbours.ts'
import type { Readout } from '../../core/query/record.ts'
import type { ScanProgress } from '../../shared/analysis.ts'
import type { Capture } from '../capture/capture-host.ts'
import { isItemEntry, itemOfEntry, type StoredEntry } from '../capture/entry.ts'
import { unpack, type PackedEntries } from '../capture/packed.ts'
import type { Selection } from '../capture/selection.ts'

/** A scan that no view has asked about for this long rests until one does. */
const UNWATCHED_MS = 3000
/** A view waits for this many entries, or for all, so that a small answer comes whole. */
const FIRST_ENTRIES = 1000
/** The connection shares this thread, and a batch of large payloads can take seconds to compare. */
const TURN_MS = 10

/** Works something out from a capture's records, given once each and in order. */
export interface Consumer {
  /** Nobody is waiting for it, so it gives way to scans that somebody is. */
  readonly background?: boolean
  /** Picks out the entries that are worth decoding. */
  sift?(entries: StoredEntry[], keyring: Keyring): StoredEntry[]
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
  /** The runs of all scans that are not in the background. */
  urgent: Set<Promise<void>>
}

/** Feeds a consumer from a capture in the background, and from then on only what the capture gains. Nothing is stored. */
export class Scan<Kind extends Consumer> {
  consumer: Kind
  readonly #setup: ScanSetup<Kind>
  #decoder: BatchDecoder
  #after = 0
  #progress: ScanProgress = { scanned: 0, total: 0, state: 'running' }
  #askedAt = 0
  #turnEnd = 0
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
    const { urgent } = this.#setup
    const running: Promise<void> = this.#run(resolve)
      .catch((error: unknown) => {
        this.#failure = error
        this.#setup.advanced(true)
      })
      .finally(() => {
        this.#running = undefined
        urgent.delete(running)
        resolve()
      })
    this.#running = running
    if (!this.consumer.background) urgent.add(running)
  }

  async #run(answer: () => void): Promise<void> {
    const { capture, selection, advanced, urgent } = this.#setup
    const progress = this.#progress
    const cancelled = (): boolean => progress.state === 'cancelled'
    const read = (after: number): Promise<{ total: number; entries: PackedEntries }> => {
      this.#again = false
      return capture.call('nextPacked', selection, after)
    }
    let ahead: ReturnType<typeof read> | undefined
    let fed = 0
    while (!cancelled() && Date.now() - this.#askedAt < UNWATCHED_MS) {
      if (this.consumer.background && fed >= FIRST_ENTRIES) await Promise.all(urgent)
      const { total, entries: packed } = await (ahead ?? read(this.#after))
      if (cancelled()) return
      const entries = unpack(packed)
      // The worker reads the next batch while this thread decodes this one.
      const last = entries.at(-1)
      ahead = last && progress.scanned + entries.length < total ? read(last.id) : undefined
      ahead?.catch(() => {})
      // Node hands over a worker's answers without a look at the sockets, for as long as they keep coming.
      if (performance.now() > this.#turnEnd) await this.#giveWay()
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

  async #feed(all: StoredEntry[]): Promise<void> {
    const entries = this.consumer.sift?.(all, this.#setup.keyring) ?? all
    const records = this.#decoder.decode(entries.filter(isItemEntry).map(itemOfEntry)).values()
    for (const entry of entries) {
      if (performance.now() > this.#turnEnd) await this.#giveWay()
      const record = isItemEntry(entry) ? records.next().value : undefined
      if (record) this.consumer.take(record, entry)
      else this.consumer.other?.(entry)
    }
    this.#after = all.at(-1)?.id ?? this.#after
    this.#progress.scanned += all.length
  }

  async #giveWay(): Promise<void> {
    await nextTurn()
    this.#turnEnd = performance.now() + TURN_MS
  }

  #restart(): void {
    this.consumer = this.#setup.create()
    this.#decoder = new BatchDecoder(this.#setup.keyring)
    this.#after = 0
    this.#progress.scanned = 0
  }
}
