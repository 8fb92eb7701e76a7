import type { Marker } from '../../shared/markers.ts'
import { isItemEntry, type Entry } from './entry.ts'

interface Loss {
  count: number
  from: number
  cause: string
}

/** What could not be recorded, by channel, until markers say so in the capture. */
export class Losses {
  readonly #byChannel = new Map<string | undefined, Loss>()
  readonly #ofMarker = new WeakMap<Entry, Loss>()

  get isEmpty(): boolean {
    return this.#byChannel.size === 0
  }

  /** Gives how many entries that makes: none for one of our own markers, which is only tried again. */
  add(entry: Entry, cause: string): number {
    const earlier = this.#ofMarker.get(entry)
    const { count, from } = earlier ?? { count: Number(isItemEntry(entry)), from: entry.at ?? Date.now() }
    const loss = this.#byChannel.get(entry.channel) ?? { count: 0, from, cause: earlier?.cause ?? cause }
    this.#byChannel.set(entry.channel, { ...loss, count: loss.count + count, from: Math.min(loss.from, from) })
    return earlier ? 0 : 1
  }

  takeMarkers(): Entry[] {
    const markers = [...this.#byChannel].map(([channel, loss]) => {
      const marker: Marker = { type: 'unrecorded', from: loss.from, count: loss.count, reason: { message: loss.cause } }
      const entry: Entry = { kind: 'marker', channel, at: Date.now(), body: JSON.stringify(marker) }
      this.#ofMarker.set(entry, loss)
      return entry
    })
    this.#byChannel.clear()
    return markers
  }
}
