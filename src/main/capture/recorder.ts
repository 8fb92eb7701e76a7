import { messageOf } from '../../shared/errors.ts'
import type { Capture } from './capture-host.ts'
import type { Entry } from './entry.ts'
import { Losses } from './losses.ts'
import { pack } from './packed.ts'

/** Longer than a screen frame, so views hear of growth at most once in each. */
const FLUSH_MS = 40
const FULL_BATCH = 1000
const BATCHES_AT_ONCE = 2
/** With this much waiting, the sender is asked to wait too, unless the disk has been silent for this long. */
const BEHIND_BYTES = 2 * 1024 * 1024
const STALLED_MS = 1000
/** Roughly what an entry takes besides its body. */
const ENTRY_BYTES = 150
const TOO_FAST = 'Traffic came faster than the disk took it.'

export interface Rollover {
  capBytes(): number
  /** Makes the next file. */
  open(): Promise<Capture>
  /** Nothing more goes into `full`. */
  done(full: Capture): Promise<void>
}

export interface RecorderOptions {
  /** Called after each batch, stored or not. */
  written?(batch: readonly Entry[]): void
  rollover?: Rollover | undefined
  /** How much may wait for the disk. Past it, entries are counted as lost, so that memory stays bounded. */
  maxWaitingBytes?: number
}

interface Batch {
  entries: Entry[]
  bytes: number
  startsFile?: boolean
}

/** Gathers entries into batches for a capture. What it cannot store it counts, and marks there once it can again. */
export class Recorder {
  capture: Capture
  /** Why entries are being lost, until one is stored again. */
  error: string | undefined
  lost = 0
  /** Why the first was lost. */
  firstError: string | undefined
  /** What waits for the disk. */
  waitingBytes = 0
  readonly #options: RecorderOptions
  readonly #maxWaitingBytes: number
  readonly #overflow = new Losses()
  readonly #failures = new Losses()
  readonly #queue: Batch[] = []
  #open: Batch = { entries: [], bytes: 0 }
  #file: 'filling' | 'full' | 'ending' | 'ended' = 'filling'
  #timer: NodeJS.Timeout | undefined
  #lastWrite = Promise.resolve()
  #writingSince: number | undefined
  #caughtUp: PromiseWithResolvers<void> | undefined

  constructor(capture: Capture, options: RecorderOptions = {}) {
    this.capture = capture
    this.#options = options
    this.#maxWaitingBytes = options.maxWaitingBytes ?? 96 * 1024 * 1024
  }

  /** Call before entries that belong together. True if they will be the first of a new file. */
  startsFile(): boolean {
    if (this.#file !== 'full') return false
    this.#close()
    this.#open.startsFile = true
    this.#file = 'ending'
    return true
  }

  add(entry: Entry): void {
    // Once over the limit it waits for half the room, or every other entry would be a marker.
    if (this.waitingBytes > this.#maxWaitingBytes / (this.#overflow.isEmpty ? 1 : 2)) {
      this.error = TOO_FAST
      this.firstError ??= TOO_FAST
      this.lost += this.#overflow.add(entry, TOO_FAST)
      return
    }
    if (!this.#overflow.isEmpty) this.#markOverflow()
    const bytes = ENTRY_BYTES + entry.body.length + (entry.bytes?.length ?? 0)
    this.waitingBytes += bytes
    this.#open.bytes += bytes
    if (this.#open.entries.push(entry) >= FULL_BATCH) this.#close()
    else this.#timer ??= setTimeout(() => this.#close(), FLUSH_MS)
  }

  /** Set while the disk is behind but moving. It resolves when more is welcome. */
  get backlog(): Promise<void> | undefined {
    if (this.#caughtUp) return this.#caughtUp.promise
    if (this.waitingBytes < BEHIND_BYTES || Date.now() - (this.#writingSince ?? Infinity) >= STALLED_MS)
      return undefined
    const caughtUp = (this.#caughtUp = Promise.withResolvers<void>())
    const timer = setTimeout(caughtUp.resolve, STALLED_MS)
    void caughtUp.promise.then(() => {
      clearTimeout(timer)
      this.#caughtUp = undefined
    })
    return caughtUp.promise
  }

  /** Resolves once everything added so far is stored, or counted as lost. */
  flush(): Promise<void> {
    this.#markOverflow()
    this.#close(!this.#failures.isEmpty)
    return this.#lastWrite
  }

  #markOverflow(): void {
    for (const marker of this.#overflow.takeMarkers()) this.#open.entries.push(marker)
  }

  /** One write is under way at a time, so that a failure is marked exactly where it was. */
  #close(evenIfEmpty = false): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (this.#open.entries.length === 0 && !evenIfEmpty) return
    this.#queue.push(this.#open)
    this.#open = { entries: [], bytes: 0 }
    this.#lastWrite = this.#lastWrite.then(() => this.#writeWaiting())
  }

  async #writeWaiting(): Promise<void> {
    const end = this.#queue.findIndex(({ startsFile }, index) => index > 0 && (startsFile || index === BATCHES_AT_ONCE))
    const batches = this.#queue.splice(0, end < 0 ? Infinity : end)
    if (batches.length === 0) return
    const entries = this.#failures.takeMarkers().concat(...batches.map((batch) => batch.entries))
    this.#writingSince = Date.now()
    try {
      if (batches[0]?.startsFile) this.#file = 'ended'
      if (this.#file === 'ended') await this.#roll()
      const { bytes } = await this.capture.call('record', pack(entries))
      if (this.#file === 'filling' && bytes >= (this.#options.rollover?.capBytes() ?? Infinity)) this.#file = 'full'
      if (this.#overflow.isEmpty) this.error = undefined
    } catch (error) {
      this.error = messageOf(error)
      this.firstError ??= this.error
      for (const entry of entries) this.lost += this.#failures.add(entry, this.error)
    }
    for (const { bytes } of batches) this.waitingBytes -= bytes
    this.#writingSince = undefined
    if (this.waitingBytes < BEHIND_BYTES) this.#caughtUp?.resolve()
    this.#options.written?.(entries)
  }

  async #roll(): Promise<void> {
    const [full, { rollover }] = [this.capture, this.#options]
    if (!rollover) return
    this.capture = await rollover.open()
    this.#file = 'filling'
    // The full file is whole either way, and the entries that wait must not pay for it.
    await rollover.done(full).catch(() => {})
  }
}
