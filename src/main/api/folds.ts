import { LRUCache } from 'lru-cache'
import { fold, startFold, type Folded } from '../../core/channel/fold.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import { decodeAll } from '../../core/codec/neighbours.ts'
import type { Capture } from '../capture/capture-host.ts'
import { itemOfEntry, type StoredEntry } from '../capture/entry.ts'
import { onChannel } from '../capture/selection.ts'
import type { ReadMessage } from './message-views.ts'

const REMEMBERED = 2000

interface Progress {
  folded: Folded
  /** The last entry that is folded in. */
  after: number
}

/** Entries decoded, each as it came. */
export function readMessages(entries: StoredEntry[], keyring: Keyring): ReadMessage[] {
  const items = entries.map(itemOfEntry)
  return decodeAll(items, keyring).flatMap((decoded, index) => {
    const [entry, item] = [entries[index], items[index]]
    return entry && item ? { entry, ...startFold(item, decoded) } : []
  })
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

  async of(messages: ReadMessage[]): Promise<ReadMessage[]> {
    const all = messages.map((message) => ({ entry: message.entry, progress: this.#progressOf(message) }))
    let open = all.filter(({ entry }) => entry.kind === 'message' && entry.serial !== undefined)
    while (open.length > 0) {
      const cursors = open.map(({ entry: { channel, serial }, progress: { after } }) => ({
        selection: { kinds: ['change'] as const, serial, ...onChannel(channel) },
        after,
      }))
      const changes = await this.#capture.call('nextOfEach', cursors)
      open = open.filter(({ progress }, index) => this.#apply(progress, changes[index] ?? []))
    }
    return all.map(({ entry, progress }) => ({ ...progress.folded, entry }))
  }

  #progressOf({ entry, ...folded }: ReadMessage): Progress {
    const known = this.#progress.get(entry.id)
    const progress = known && known.after !== entry.id ? known : { folded, after: entry.id }
    this.#progress.set(entry.id, progress)
    return progress
  }

  /** Says whether there may be more. */
  #apply(progress: Progress, changes: StoredEntry[]): boolean {
    // Another request may have folded some of these in meanwhile.
    for (const { entry, item, decoded } of readMessages(
      changes.filter(({ id }) => id > progress.after),
      this.#keyring,
    )) {
      progress.folded = fold(progress.folded, item, decoded)
      progress.after = entry.id
    }
    return changes.length > 0
  }
}
