import { recordingSchema, type Recording } from '../../shared/analysis.ts'
import type { ApiEvent } from '../../shared/api.ts'
import { MiB } from '../../shared/limits.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import type { Rollover } from '../capture/recorder.ts'
import { applyRetention } from '../capture/retention.ts'
import { PreferenceStore } from '../profiles/preferences.ts'
import type { Home } from '../storage/home.ts'

/** The operator's limits on recordings: when one goes on in a new file, and which old ones are deleted. */
export class Recordings {
  readonly #preferences: PreferenceStore
  readonly #library: CaptureLibrary
  readonly #emit: (event: ApiEvent) => void
  #limits = recordingSchema.parse({})

  constructor(home: Home, library: CaptureLibrary, emit: (event: ApiEvent) => void) {
    this.#preferences = new PreferenceStore(home)
    this.#library = library
    this.#emit = emit
  }

  async limits(): Promise<Recording> {
    return (this.#limits = await this.#preferences.recording())
  }

  async setLimits(limits: Recording): Promise<void> {
    await this.#preferences.setRecording(limits)
    await this.enforce()
  }

  async enforce(): Promise<void> {
    const { keepMiB } = await this.limits()
    if (keepMiB !== undefined) await applyRetention(this.#library, keepMiB * MiB)
    this.#emit({ type: 'captures' })
  }

  /** `label.capture` follows the recording from file to file. */
  rolloverFor(label: { capture: string }, meta: CaptureMeta, moved: () => void): Rollover {
    let full = label.capture
    return {
      capBytes: () => this.#limits.capMiB * MiB,
      open: async () => {
        const { id, capture } = await this.#library.create({ ...meta, createdAt: Date.now() })
        full = label.capture
        label.capture = id
        return capture
      },
      done: async () => {
        moved()
        this.#emit({ type: 'rolled-over', from: full, to: label.capture })
        this.#emit({ type: 'sessions' })
        await this.#library.release(full)
        await this.enforce()
      },
    }
  }
}
