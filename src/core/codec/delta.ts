import { messageOf } from '../../shared/errors.ts'
import type { DecodeError } from '../../shared/records.ts'
import { fromBase64 } from './base64.ts'
import type { Expansion, Item } from './item.ts'
import { asString, isObject, type JsonObject } from './json.ts'
import { damaged } from './steps.ts'
import { applyVcdiff } from './vcdiff.ts'

const DELTA_STEP = /(?:^|\/)vcdiff(?:\/base64)?$/

/** A message as the possible base of the next. */
export type Link = Pick<Item, 'wire' | 'expanded'>

export const isDelta = ({ encoding }: JsonObject): boolean => typeof encoding === 'string' && DELTA_STEP.test(encoding)

/** What a client sent, or fetched from history, is no part of what the server streamed to it. */
export const isOnChain = ({ origin }: Pick<Item, 'origin'>): boolean => origin !== 'sent' && origin !== 'history'

/** RTL19: the data with only a trailing base64 undone. With a cipher, that is ciphertext, so no key is needed. */
export function wireBytes({ data, encoding }: JsonObject): Uint8Array | undefined {
  if (typeof data !== 'string') return data instanceof Uint8Array ? data : undefined
  return asString(encoding)?.endsWith('base64') ? fromBase64(data) : Buffer.from(data)
}

const missingBase = (why: string): DecodeError => ({
  code: 'missing-base',
  message: `This message is a delta, and ${why}. The chain mends with the next message that is sent in full.`,
})

/** What the delta in `wire` expands to, given the message before it on its channel (RTL20). */
export function expandDelta(wire: JsonObject, previous: Link | undefined): Expansion {
  const from = isObject(wire.extras) && isObject(wire.extras.delta) ? asString(wire.extras.delta.from) : undefined
  const named = from === undefined ? 'the message that it changes' : `the message that it changes, \`${from}\`,`
  if (!previous || (from !== undefined && from !== previous.wire.id))
    return missingBase(`${named} did not come just before it`)
  const base = previous.expanded ?? wireBytes(previous.wire)
  if (!(base instanceof Uint8Array)) return missingBase(`${named} could not be rebuilt`)
  const delta = wireBytes(wire)
  if (!delta) return damaged('its delta is not valid base64')
  try {
    return applyVcdiff(delta, base)
  } catch (error) {
    return damaged(`its delta cannot be applied (${messageOf(error)})`)
  }
}

/** The message as it would have been sent in full, so that it can be read without those before it. */
export function withoutDelta({ wire, expanded }: Link): JsonObject {
  if (!(expanded instanceof Uint8Array)) return wire
  return { ...wire, data: expanded, encoding: String(wire.encoding).replace(DELTA_STEP, '') || undefined }
}

/** Expands deltas for a reader that meets messages in order. */
export class DeltaChains {
  readonly #last = new Map<string | undefined, Link>()

  expand(item: Item): void {
    if (item.kind !== 'message' || !isOnChain(item)) return
    if (isDelta(item.wire)) item.expanded = expandDelta(item.wire, this.#last.get(item.channel))
    this.#last.set(item.channel, item)
  }
}
