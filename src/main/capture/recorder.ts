import { messageOf } from '../../shared/errors.ts'
import type { Capture } from './capture-host.ts'
import type { Entry } from './entry.ts'

/** Longer than a screen frame, so views hear of growth at most once in each. */
const FLUSH_MS = 40
const FULL_BATCH = 2000
/** How much may wait for the disk. Past it, entries are counted as lost, so that memory stays bounded. */
const MAX_WAITING_BYTES = 128 * 1024 * 1024

const weightOf = (entry: Entry): number => entry.body.length + (entry.bytes?.length ?? 0)

/** Gathers entries into batches for a capture, and keeps account of any that it could not store. */
export class Recorder {
  /** Why the last batch was not stored, until one is. */
  error: string | undefined
  lost = 0
  readonly #capture: Capture
  readonly #onWritten: (batch: readonly Entry[]) => void
  #batch: Entry[] = []
  #waitingBytes = 0
  #timer: NodeJS.Timeout | undefined
  #lastWrite: Promise<void> = Promise.resolve()

  constructor(capture: Capture, onWritten: (batch: readonly Entry[]) => void = () => {}) {
    this.#capture = capture
    this.#onWritten = onWritten
  }

  add(entry: Entry): void {
    if (this.#waitingBytes > MAX_WAITING_BYTES) {
      this.error = 'Traffic is arriving faster than the disk takes it.'
      this.lost++
      return
    }
    this.#waitingBytes += weightOf(entry)
    if (this.#batch.push(entry) >= FULL_BATCH) void this.flush()
    else this.#timer ??= setTimeout(() => void this.flush(), FLUSH_MS)
  }

  /** Resolves once everything added so far is stored, or counted as lost. */
  flush(): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (this.#batch.length > 0) this.#lastWrite = this.#write(this.#batch)
    this.#batch = []
    return this.#lastWrite
  }

  async #write(batch: Entry[]): Promise<void> {
    try {
      await this.#capture.call('append', batch)
      this.error = undefined
    } catch (error) {
      this.error = messageOf(error)
      this.lost += batch.length
    }
    for (const entry of batch) this.#waitingBytes -= weightOf(entry)
    this.#onWritten(batch)
  }
}
