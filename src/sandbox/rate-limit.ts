import { Refusal, type ErrorKind } from './errors.ts'

/** A token bucket that holds one second's allowance. */
export class RateLimit {
  readonly #perSecond: number
  readonly #kind: ErrorKind
  #allowance: number
  #refilledAt = Date.now()

  constructor(perSecond: number, kind: ErrorKind) {
    this.#perSecond = perSecond
    this.#allowance = perSecond
    this.#kind = kind
  }

  /** Counts one publish, or refuses it. */
  spend(): void {
    if (this.#perSecond === Infinity) return
    const now = Date.now()
    const earned = (Math.max(0, now - this.#refilledAt) / 1000) * this.#perSecond
    this.#allowance = Math.min(this.#perSecond, this.#allowance + earned)
    this.#refilledAt = now
    if (this.#allowance < 1) throw new Refusal(this.#kind, `The limit is ${this.#perSecond} publishes a second`)
    this.#allowance--
  }
}
