import { LRUCache } from 'lru-cache'
import { fold, startFold, type Folded } from '../../core/channel/fold.ts'
import { decode } from '../../core/codec/decode.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import type { Capture } from '../capture/capture-host.ts'
import { itemOfEntry, type StoredEntry } from '../capture/entry.ts'
import { onChannel } from '../capture/selection.ts'

const REMEMBERED = 2000

interface Progress {
  folded: Folded
  /** The last entry that is folded in. */
  after: number
}

export function unfolded(entry: StoredEntry, keyring: Keyring): Folded {
  const item = itemOfEntry(entry)
  return startFold(item, decode(item, keyring))
}

/** Messages with their changes applied. Each change is read once, however long a message goes on growing. */
export class Folds {
  readonly #capture: Capture
  readonly #keyring: Keyring
  readonly #progress = new LRUCache<number, Progress>({ max: REMEMBERED })

  constructor(capture: Capture, keyring: Keyring) {
    this.#capture = capture
    this.#keyring = keyring
  }

  async of(entries: StoredEntry[]): Promise<Folded[]> {
    const all = entries.map((entry) => ({ entry, progress: this.#progressOf(entry) }))
    let open = all.filter(({ entry }) => entry.kind === 'message' && entry.serial !== undefined)
    while (open.length > 0) {
      const cursors = open.map(({ entry: { channel, serial }, progress: { after } }) => ({
        selection: { kinds: ['change'] as const, serial, ...onChannel(channel) },
        after,
      }))
      const changes = await this.#capture.call('nextOfEach', cursors)
      open = open.filter(({ progress }, index) => this.#apply(progress, changes[index] ?? []))
    }
    return all.map(({ progress }) => progress.folded)
  }

  #progressOf(entry: StoredEntry): Progress {
    const progress = this.#progress.get(entry.id) ?? { folded: unfolded(entry, this.#keyring), after: entry.id }
    this.#progress.set(entry.id, progress)
    return progress
  }

  /** Says whether there may be more. */
  #apply(progress: Progress, changes: StoredEntry[]): boolean {
    // Another request may have folded some of these in meanwhile.
    for (const entry of changes.filter(({ id }) => id > progress.after)) {
      const { item, decoded } = unfolded(entry, this.#keyring)
      progress.folded = fold(progress.folded, item, decoded)
      progress.after = entry.id
    }
    return changes.length > 0
  }
}
