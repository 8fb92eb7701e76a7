import type { Search } from '../../shared/analysis.ts'
import { parseQuery, patternOf, type Query } from '../../shared/query.ts'
import { needsKey } from '../../shared/records.ts'
import { asBuffer } from '../codec/base64.ts'
import { isObject } from '../codec/json.ts'
import type { Payload } from '../codec/payload.ts'
import { evaluate, timeOf, type Readout } from './record.ts'

/** JMESPath's own idea of truth. */
function isTrue(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0
  return isObject(value)
    ? Object.keys(value).length > 0
    : value !== null && value !== undefined && value !== false && value !== ''
}

function payloadHolds(payload: Payload | undefined, pattern: RegExp): boolean {
  if (!payload || payload.type === 'none') return false
  if (payload.type === 'binary') return pattern.test(asBuffer(payload.bytes).toString())
  if (pattern.test(payload.text)) return true
  // A publisher may write é as \u00e9, or / as \/.
  const escaped = payload.type === 'json' && payload.text.includes('\\')
  return escaped && pattern.test(payload.text.replace(/\\(?:u[\da-f]{4}|.)/gi, (escape) => JSON.parse(`"${escape}"`)))
}

/** Tests records against a search, and counts those whose payloads it could not look into. */
export class Matcher {
  locked = 0
  unreadable = 0
  readonly #query: Query | undefined
  readonly #pattern: RegExp | undefined
  readonly #range: Search['range']

  /** Throws for a query that is wrong. */
  constructor({ query, range }: Search) {
    this.#query = parseQuery(query)
    this.#pattern = this.#query?.type === 'text' ? patternOf(this.#query.terms) : undefined
    this.#range = range
  }

  /** What a search for text looks for. */
  get pattern(): RegExp | undefined {
    return this.#pattern
  }

  test(readout: Readout, receivedAt?: number): boolean {
    const { item, decoded } = readout
    if (this.#range) {
      const time = timeOf(item, receivedAt)
      if (time === undefined || time < this.#range.from || time > this.#range.to) return false
    }
    const query = this.#query
    if (!query) return true
    const blind = decoded.error && (query.type === 'text' || query.readsData)
    if (blind) this[needsKey(decoded.error) ? 'locked' : 'unreadable']++
    // Without its data, `data.status != 'paid'` would match a message that may well be paid.
    if (query.type === 'expression') return !blind && isTrue(evaluate(query.expression, readout))

    const pattern = this.#pattern
    const { name, clientId, id, connectionId, serial, extras } = item.wire
    const envelope = [item.channel, name, clientId, id, connectionId, serial, extras && JSON.stringify(extras)]
    return (
      pattern !== undefined &&
      (payloadHolds(decoded.payload, pattern) ||
        envelope.some((text) => typeof text === 'string' && pattern.test(text)))
    )
  }
}
