import { Decoder, encode } from '@msgpack/msgpack'
import { MAX_RECORD_BYTES } from '../../shared/limits.ts'
import { toBase64 } from './base64.ts'
import { cutDeepNesting, type JsonObject } from './json.ts'

const MAX_ELEMENTS = 1_000_000

export function createMsgpackDecoder(): Decoder {
  return new Decoder({
    useBigInt64: true,
    maxStrLength: MAX_RECORD_BYTES,
    maxBinLength: MAX_RECORD_BYTES,
    maxExtLength: 1024,
    maxArrayLength: MAX_ELEMENTS,
    maxMapLength: MAX_ELEMENTS,
  })
}

/** 64-bit integers become exact JSON numbers, and bytes become base64 everywhere but in a `data` field. */
function toJsonValues(value: unknown, field?: string): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : JSON.rawJSON(`${value}`)
  if (value instanceof Uint8Array) return field === 'data' ? value : toBase64(value)
  if (typeof value !== 'object' || value === null) return value
  const container = value as JsonObject
  for (const name in container) container[name] = toJsonValues(container[name], name)
  return container
}

/** A decoded msgpack document in the shape that `parseExact` gives. */
export function fromMsgpackValue(decoded: unknown): { value: unknown; tooDeep: boolean } {
  const tooDeep = cutDeepNesting(decoded)
  return { value: toJsonValues(decoded), tooDeep }
}

const decoder = createMsgpackDecoder()

export const parseMsgpack = (bytes: Uint8Array): { value: unknown; tooDeep: boolean } =>
  fromMsgpackValue(decoder.decode(bytes))

export const toMsgpack = (value: unknown): Uint8Array => encode(value, { ignoreUndefined: true })
