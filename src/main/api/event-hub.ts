import type { ApiEvent } from '../../shared/api.ts'

const FRAME_MS = 16

/** Passes events to the hosts, each distinct one at most once a frame. */
export class EventHub {
  readonly #listeners = new Set<(event: ApiEvent) => void>()
  readonly #pending = new Map<string, ApiEvent>()

  subscribe(listener: (event: ApiEvent) => void): () => void {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  emit(event: ApiEvent): void {
    if (this.#pending.size === 0) setTimeout(() => this.#deliver(), FRAME_MS).unref()
    this.#pending.set(JSON.stringify(event), event)
  }

  #deliver(): void {
    const events = [...this.#pending.values()]
    this.#pending.clear()
    for (const event of events) for (const listener of this.#listeners) listener(event)
  }
}
