import type { Point, Series } from '../../shared/analysis.ts'

const MAX_POINTS = 240

export interface Extent {
  first: number
  last: number
}

/** Values by the second, for plotting at any width without losing a spike. */
export class Buckets {
  readonly #seconds = new Map<number, { low: number; high: number }>()
  readonly #sums: boolean

  /** `sums` adds up each second's values, as for a rate, and counts a second with none as zero. */
  constructor(kind: 'sums' | 'samples') {
    this.#sums = kind === 'sums'
  }

  add(time: number, value: number): void {
    const second = Math.floor(time / 1000)
    const bucket = this.#seconds.get(second)
    if (!bucket) return void this.#seconds.set(second, { low: value, high: value })
    bucket.low = this.#sums ? bucket.low + value : Math.min(bucket.low, value)
    bucket.high = this.#sums ? bucket.low : Math.max(bucket.high, value)
  }

  /** In seconds. */
  get extent(): Extent | undefined {
    let extent: Extent | undefined
    for (const second of this.#seconds.keys())
      extent = { first: Math.min(second, extent?.first ?? second), last: Math.max(second, extent?.last ?? second) }
    return extent
  }

  series(extent = this.extent): Series {
    if (!extent || this.#seconds.size === 0) return { points: [], stepMs: 1000 }
    const span = extent.last - extent.first + 1
    const step = Math.ceil(span / MAX_POINTS)
    const empty = this.#sums ? 0 : null
    const points = Array.from({ length: Math.ceil(span / step) }, (_, index): Point => ({
      time: (extent.first + index * step) * 1000,
      low: empty,
      high: empty,
    }))
    const filled = points.map(() => 0)
    for (const [second, { low, high }] of this.#seconds) {
      const index = Math.floor((second - extent.first) / step)
      const point = points[index]
      if (!point) continue
      point.low = filled[index] ? Math.min(point.low ?? low, low) : low
      point.high = filled[index] ? Math.max(point.high ?? high, high) : high
      filled[index] = (filled[index] ?? 0) + 1
    }
    if (this.#sums)
      for (const [index, point] of points.entries())
        if ((filled[index] ?? 0) < Math.min(step, span - index * step)) point.low = 0
    return { points, stepMs: step * 1000 }
  }
}
