import { Buckets } from '../charts/buckets.ts'

/** When a response's tokens or appends came. */
export class Pace {
  count = 0
  first: number | undefined
  last: number | undefined
  longestGap = 0
  /** Some came joined, from history or a rewind, so the first of them cannot be timed. */
  joined = false
  readonly perSecond = new Buckets('sums')

  add(time: number | undefined): void {
    this.count++
    if (time === undefined) return
    this.longestGap = Math.max(this.longestGap, time - (this.last ?? time))
    this.first ??= time
    this.last = Math.max(time, this.last ?? time)
    this.perSecond.add(time, 1)
  }
}
