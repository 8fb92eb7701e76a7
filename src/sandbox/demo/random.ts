/** A seeded source of chance (Marsaglia's xorshift), so that the demo tells the same story every time. */
export class Random {
  #state: number

  constructor(seed: number) {
    // Zero is the one state that xorshift never leaves.
    this.#state = seed | 0 || 1
  }

  /** From `low` up to, but not including, `high`. */
  between(low: number, high: number): number {
    this.#state ^= this.#state << 13
    this.#state ^= this.#state >>> 17
    this.#state ^= this.#state << 5
    return low + ((this.#state >>> 0) / 2 ** 32) * (high - low)
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1))
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability
  }

  pick<T extends readonly [unknown, ...unknown[]]>(options: T): T[number] {
    return options[this.integer(0, options.length - 1)]
  }

  hex(length: number): string {
    return Array.from({ length }, () => this.integer(0, 15).toString(16)).join('')
  }

  /** The wait until the next of some independent events that come `mean` apart: mostly short, now and then long. */
  gap(mean: number): number {
    return -mean * Math.log(1 - this.between(0, 1))
  }
}
