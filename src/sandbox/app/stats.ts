import type { StatsUnit } from '../../shared/control.ts'
import { contentSize } from '../wire/content.ts'
import type { Item } from '../wire/item.ts'

const MINUTE = 60_000
/** About a week. */
const KEPT_MINUTES = 10_000

type Entries = Record<string, number>

/** The length of `2026-03-01:09:30` that each unit keeps. */
const ID_LENGTHS: Record<StatsUnit, number> = { minute: 16, hour: 13, day: 10, month: 7 }

export const intervalIdOf = (time: number, unit: StatsUnit): string =>
  new Date(time).toISOString().replace('T', ':').slice(0, ID_LENGTHS[unit])

interface Minute {
  entries: Entries
  /** Kept apart, since every message is counted. */
  traffic: Record<'inbound' | 'outbound', Record<'messages' | 'presence', { count: number; data: number }>>
}

const noTraffic = (): Minute['traffic']['inbound'] => ({
  messages: { count: 0, data: 0 },
  presence: { count: 0, data: 0 },
})

/** What an app has done, by the minute. */
export class Stats {
  readonly #minutes = new Map<number, Minute>()
  readonly #levels: () => Entries

  /** `levels` gives the present values of the entries that are peaks. */
  constructor(levels: () => Entries) {
    this.#levels = levels
  }

  count(name: string): void {
    const { entries } = this.#now()
    entries[name] = (entries[name] ?? 0) + 1
    for (const [peak, level] of Object.entries(this.#levels())) entries[peak] = Math.max(entries[peak] ?? 0, level)
  }

  countItems(direction: 'inbound' | 'outbound', items: readonly Item[]): void {
    const tally = this.#now().traffic[direction][items[0]?.kind === 'presence' ? 'presence' : 'messages']
    tally.count += items.length
    for (const item of items) tally.data += contentSize(item)
  }

  /** Oldest first. As on Ably, an interval in which nothing happened is left out. */
  intervals(unit: StatsUnit): Map<string, Entries> {
    const intervals = new Map<string, Entries>()
    for (const [minute, { entries, traffic }] of this.#minutes) {
      const id = intervalIdOf(minute * MINUTE, unit)
      const sums = intervals.get(id) ?? {}
      intervals.set(id, sums)
      const add = (name: string, value: number): void => {
        if (value > 0)
          sums[name] = name.endsWith('.peak') ? Math.max(sums[name] ?? 0, value) : (sums[name] ?? 0) + value
      }
      for (const [name, value] of Object.entries(entries)) add(name, value)
      for (const [direction, kinds] of Object.entries(traffic))
        for (const [kind, tally] of Object.entries(kinds))
          for (const group of [`${direction}.all.${kind}`, `${direction}.all.all`, `all.${kind}`, 'all.all'])
            for (const [measure, value] of Object.entries(tally)) add(`messages.${group}.${measure}`, value)
    }
    return intervals
  }

  #now(): Minute {
    const now = Math.floor(Date.now() / MINUTE)
    let minute = this.#minutes.get(now)
    if (!minute) {
      this.#minutes.set(
        now,
        (minute = { entries: this.#levels(), traffic: { inbound: noTraffic(), outbound: noTraffic() } }),
      )
      if (this.#minutes.size > KEPT_MINUTES) this.#minutes.delete(this.#minutes.keys().next().value ?? 0)
    }
    return minute
  }
}
