const SECONDS = 20
/** By this long after an event, it has left the rates. */
export const RATE_SPAN_MS = (SECONDS + 1) * 1000

/** Counts events by the second, for the last few. */
export class RateMeter {
  readonly #counts = new Map<number, number>()

  add(count: number, now = Date.now()): void {
    const second = Math.floor(now / 1000)
    const before = this.#counts.get(second)
    this.#counts.set(second, (before ?? 0) + count)
    if (before !== undefined) return
    for (const old of this.#counts.keys()) if (old < second - SECONDS) this.#counts.delete(old)
  }

  /** Oldest first. The second that is still running is left out, since it would always look low. */
  read(now = Date.now()): number[] {
    const first = Math.floor(now / 1000) - SECONDS
    return Array.from({ length: SECONDS }, (_, offset) => this.#counts.get(first + offset) ?? 0)
  }
}
