import type { Charts, ScanProgress } from '../../shared/analysis.ts'
import { wireBytes } from '../codec/delta.ts'
import { asNumber, asString, isObject } from '../codec/json.ts'
import { payloadOf, sizeOf } from '../codec/payload.ts'
import { HEADERS_PREFIX, valueAt } from '../diff/pointer.ts'
import { exactValueOf, headersOf, timeOf, type Readout } from '../query/record.ts'
import { Buckets } from './buckets.ts'

const TOP = 8
/** Past this many different names or clients, new ones are counted together. */
const MAX_COUNTED = 10_000
const OTHERS = '(others)'

export function fieldOf(readout: Readout, path: string): unknown {
  const inHeaders = path.startsWith(HEADERS_PREFIX)
  return valueAt(
    inHeaders ? headersOf(readout.item) : exactValueOf(readout.decoded),
    inHeaders ? path.slice(HEADERS_PREFIX.length) : path,
  )
}

function count(counts: Map<string, number>, name: string): void {
  const key = counts.has(name) || counts.size < MAX_COUNTED ? name : OTHERS
  counts.set(key, (counts.get(key) ?? 0) + 1)
}

const topOf = (counts: Map<string, number>): [string, number][] =>
  [...counts].sort(([, one], [, other]) => other - one).slice(0, TOP)

/** Everything that the Charts tab plots, kept up to date one message at a time. */
export class TrafficCharts {
  readonly #messages = new Buckets('sums')
  readonly #bytes = new Buckets('sums')
  readonly #size = new Buckets('samples')
  readonly #delay = new Buckets('samples')
  readonly #occupancy = new Buckets('samples')
  readonly #fields: { path: string; buckets: Buckets }[]
  readonly #names = new Map<string, number>()
  readonly #clients = new Map<string, number>()
  #untimed = 0

  constructor(pinned: readonly string[]) {
    this.#fields = pinned.map((path) => ({ path, buckets: new Buckets('samples') }))
  }

  add(readout: Readout, receivedAt: number | undefined): void {
    const { item, decoded } = readout
    if (item.kind !== 'message') return
    const time = timeOf(item, receivedAt)
    if (item.wire.name === '[meta]occupancy') return this.#addOccupancy(readout, time)
    count(this.#names, asString(item.wire.name) ?? '(no name)')
    count(this.#clients, asString(item.wire.clientId) ?? '(no clientId)')
    if (time === undefined) return void this.#untimed++

    const sent = wireBytes(item.wire)?.length ?? sizeOf(payloadOf(item.wire.data))
    this.#messages.add(time, 1)
    this.#bytes.add(time, sent)
    this.#size.add(time, decoded.payload ? sizeOf(decoded.payload) : sent)
    // What a rewind or history brought is as late as we asked for it.
    if (receivedAt !== undefined && !item.origin && item.wire.timestamp !== undefined)
      this.#delay.add(time, receivedAt - time)
    for (const { path, buckets } of this.#fields) {
      const value = asNumber(fieldOf(readout, path))
      if (value !== undefined && Number.isFinite(value)) buckets.add(time, value)
    }
  }

  read(): Omit<Charts, keyof ScanProgress> {
    const { extent } = this.#messages
    return {
      messages: this.#messages.series(extent),
      bytes: this.#bytes.series(extent),
      size: this.#size.series(extent),
      delay: this.#delay.series(extent),
      occupancy: this.#occupancy.series(),
      fields: this.#fields.map(({ path, buckets }) => ({ path, series: buckets.series(extent) })),
      names: topOf(this.#names),
      clients: topOf(this.#clients),
      untimed: this.#untimed,
    }
  }

  #addOccupancy({ decoded }: Readout, time: number | undefined): void {
    const value = exactValueOf(decoded)
    const connections = isObject(value) ? asNumber(valueAt(value, '/metrics/connections')) : undefined
    if (time !== undefined && connections !== undefined) this.#occupancy.add(time, connections)
  }
}
