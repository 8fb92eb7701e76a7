import { LRUCache } from 'lru-cache'
import { parseExpression, type Expression } from '../../shared/query.ts'
import { fold, isChange, startFold, type Folded } from '../channel/fold.ts'
import { actionOf } from '../codec/item.ts'
import { asString, isObject } from '../codec/json.ts'
import { evaluate, type Readout } from '../query/record.ts'

/** How many recent messages can still have an append joined to them. */
const OPEN_MESSAGES = 5000

/** A message as a point of a stream. Without a `key` it could not be read, and may belong to any on its channel. */
export interface Placed extends Readout {
  key: string | undefined
  /** Who made this version. */
  clientId: string | undefined
}

const KEYS: Record<string, (wire: Record<string, unknown>) => string | undefined> = {
  name: ({ name }) => asString(name) ?? '',
  client: ({ clientId }) => asString(clientId) ?? '',
  serial: ({ serial }) => asString(serial),
  member: ({ clientId, connectionId }) => [clientId, connectionId].filter(Boolean).join(' on '),
}

/** Sorts records, given in order, into streams. An append counts as the whole message that it leaves. */
export class StreamSorter {
  readonly #by: string
  readonly #field: { expression: Expression; readsData: boolean } | undefined
  readonly #open = new LRUCache<string, Folded>({ max: OPEN_MESSAGES })

  /** Throws if `by` is neither one of our words nor a field. */
  constructor(by: string) {
    this.#by = by
    this.#field = Object.hasOwn(KEYS, by)
      ? undefined
      : parseExpression(by, 'Streams go by name, client, serial, member, or a field such as data.orderId.')
  }

  /** Undefined for a record that belongs to no stream. */
  place(record: Readout): Placed | undefined {
    const { item } = record
    const relevant =
      item.kind === (this.#by === 'member' ? 'presence' : 'message') &&
      item.origin !== 'sent' &&
      actionOf(item) !== 'message.summary'
    if (!relevant) return undefined
    const whole = this.#whole(record)
    const { version, clientId } = item.wire
    const author = (isChange(item) && isObject(version) ? asString(version.clientId) : undefined) ?? asString(clientId)
    if (this.#field?.readsData && whole.decoded.error) return { ...whole, key: undefined, clientId: author }
    const value = this.#field ? evaluate(this.#field.expression, whole, true) : KEYS[this.#by]?.(whole.item.wire)
    return value === undefined || value === null
      ? undefined
      : { ...whole, key: asString(value) ?? JSON.stringify(value), clientId: author }
  }

  #whole({ item, decoded }: Readout): Readout {
    const serial = asString(item.wire.serial)
    if (serial === undefined) return { item, decoded }
    const name = `${item.channel} ${serial}`
    const earlier = isChange(item) ? this.#open.get(name) : undefined
    const folded = earlier ? fold(earlier, item, decoded) : startFold(item, decoded)
    this.#open.set(name, folded)
    return { item: folded.item, decoded: folded.decoded }
  }
}
