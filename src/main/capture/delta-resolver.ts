import { LRUCache } from 'lru-cache'
import { expandDelta, isDelta, isOnChain, type Link } from '../../core/codec/delta.ts'
import type { CaptureReader } from './capture-reader.ts'
import { itemOfEntry, MESSAGE_ENTRY_KINDS, type StoredEntry } from './entry.ts'
import { onChannel } from './selection.ts'

const CACHE_BYTES = 64 * 1024 * 1024
/** On a long walk, every so many results are kept, so that the next jump into that stretch is short. */
const CHECKPOINT_EVERY = 128

/** Expands the deltas of entries read from anywhere in a capture, by walking back to a message that was sent in full. */
export class DeltaResolver {
  readonly #reader: CaptureReader
  readonly #links = new LRUCache<number, Link>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ expanded }) => 512 + (expanded instanceof Uint8Array ? expanded.length : 0),
  })

  constructor(reader: CaptureReader) {
    this.#reader = reader
  }

  resolve(entries: StoredEntry[]): StoredEntry[] {
    for (const entry of entries) {
      const mayBeDelta = (entry.kind === 'message' || entry.kind === 'change') && entry.body.includes('vcdiff')
      if (mayBeDelta) entry.expanded = this.#linkOf(entry).expanded
    }
    return entries
  }

  #linkOf(target: StoredEntry): Link {
    const chain: number[] = []
    let link: Link | undefined
    for (let entry: StoredEntry | undefined = target; entry && !link;) {
      link = this.#links.get(entry.id) ?? this.#inFull(entry)
      if (link) break
      chain.push(entry.id)
      entry = this.#previous(entry)
    }
    for (const [step, id] of chain.reverse().entries()) {
      const { wire } = itemOfEntry(id === target.id ? target : this.#reader.entry(id))
      link = { wire: { id: wire.id }, expanded: expandDelta(wire, link) }
      if (id === target.id || step % CHECKPOINT_EVERY === 0) this.#links.set(id, link)
    }
    return link ?? { wire: {} }
  }

  #inFull(entry: StoredEntry): Link | undefined {
    const item = itemOfEntry(entry)
    return isDelta(item.wire) ? undefined : item
  }

  #previous(from: StoredEntry): StoredEntry | undefined {
    const messages = { kinds: MESSAGE_ENTRY_KINDS, ...onChannel(from.channel) }
    let entry: StoredEntry | undefined = from
    do entry = this.#reader.beside(messages, entry.id, 'before', 1)[0]
    while (entry && !isOnChain(entry))
    return entry
  }
}
