import type { Page } from '../../../shared/captures.ts'
import { MAX_PAGE_ROWS } from '../../../shared/limits.ts'

export type LoadPage<Row> = (from: number | 'end', count: number) => Promise<Page<Row>>

export interface WindowState<Row> {
  page?: Page<Row>
  error?: unknown
}

/** The rows in sight: the last ones, or those from a position. */
export interface Sight {
  from: number | 'end'
  count: number
}

const OVERSCAN = 30

/** Holds the few rows that a list shows, with never more than one request under way. */
export class RowWindow<Row> {
  readonly #load: LoadPage<Row>
  readonly #listeners = new Set<() => void>()
  #state: WindowState<Row> = {}
  #sight: Sight | undefined
  #outdated: 'no' | 'total' | 'rows' = 'rows'
  #loading = false

  constructor(load: LoadPage<Row>) {
    this.#load = load
  }

  readonly getState = (): WindowState<Row> => this.#state

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  look(sight: Sight): void {
    this.#sight = sight
    if (!this.#state.error) void this.#catchUp()
  }

  /** `total`: rows were added at the end. `rows`: those held may read differently, or have moved. */
  outdate(what: 'total' | 'rows'): void {
    if (this.#outdated !== 'rows') this.#outdated = what
    void this.#catchUp()
  }

  #covers({ from, count }: Sight): boolean {
    const { page } = this.#state
    if (!page) return false
    const first = from === 'end' ? Math.max(0, page.total - count) : Math.min(from, page.total)
    return first >= page.from && Math.min(first + count, page.total) <= page.from + page.rows.length
  }

  async #catchUp(): Promise<void> {
    if (this.#loading) return
    this.#loading = true
    try {
      let served: Sight | undefined
      while (this.#sight && (this.#outdated !== 'no' || (served !== this.#sight && !this.#covers(this.#sight)))) {
        const sight = this.#sight
        const onlyTotal = this.#outdated === 'total' && sight.from !== 'end' && this.#covers(sight)
        this.#outdated = 'no'
        served = onlyTotal ? undefined : sight
        this.#publish({ page: await (onlyTotal ? this.#loadTotal() : this.#loadAround(sight)) })
      }
    } catch (error) {
      this.#outdated = 'rows'
      this.#publish({ ...this.#state, error })
    } finally {
      this.#loading = false
    }
  }

  async #loadTotal(): Promise<Page<Row>> {
    const { total } = await this.#load(0, 0)
    return { from: 0, rows: [], ...this.#state.page, total }
  }

  #loadAround({ from, count }: Sight): Promise<Page<Row>> {
    if (from === 'end') return this.#load(from, Math.min(count + OVERSCAN, MAX_PAGE_ROWS))
    return this.#load(Math.max(0, from - OVERSCAN), Math.min(count + 2 * OVERSCAN, MAX_PAGE_ROWS))
  }

  #publish(state: WindowState<Row>): void {
    this.#state = state
    for (const listener of this.#listeners) listener()
  }
}
