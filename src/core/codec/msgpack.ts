import { encode } from '@msgpack/msgpack'
import { asBuffer, toBase64 } from './base64.ts'
import type { JsonObject, Parsed } from './json.ts'
import { MsgpackReader } from './msgpack-reader.ts'

const exactly = (integer: bigint): unknown =>
  Number.isSafeInteger(Number(integer)) ? Number(integer) : JSON.rawJSON(`${integer}`)

/** Bytes have a place in JSON only as a message's `data`. Anywhere else they become base64. */
function spellBytes(value: unknown, inEnvelope = true): void {
  if (typeof value !== 'object' || value === null || JSON.isRawJSON(value)) return
  const container = value as JsonObject
  for (const [field, child] of Object.entries(container)) {
    // In a batched webhook, an event's `data` is the envelope of its messages.
    const isContent = field === 'extras' || (field === 'data' && !('webhookId' in container))
    if (!(child instanceof Uint8Array)) spellBytes(child, inEnvelope && !isContent)
    else if (field !== 'data' || !inEnvelope) container[field] = toBase64(child)
  }
}

/** Each msgpack value in `bytes`, in the shape that `parseExact` gives. Throws where they stop being msgpack. */
export function* msgpackValues(bytes: Uint8Array): Iterable<Parsed> {
  const reader = new MsgpackReader(asBuffer(bytes), exactly)
  while (!reader.finished) {
    reader.cutDeepValues = false
    const value = reader.value()
    spellBytes(value)
    yield { value, tooDeep: reader.cutDeepValues }
  }
}

export function parseMsgpack(bytes: Uint8Array): Parsed {
  const [first] = msgpackValues(bytes)
  if (!first) throw new RangeError('there is no value')
  return first
}

export const toMsgpack = (value: unknown): Uint8Array => encode(value, { ignoreUndefined: true })
