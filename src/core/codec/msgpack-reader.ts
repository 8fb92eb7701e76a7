import { MAX_NESTING } from '../../shared/limits.ts'
import { TOO_DEEP } from './json.ts'

/** Past this, even passing over a value could exhaust the stack. */
const MAX_DEPTH = 1000

/** Decodes one msgpack value, and throws on anything else. */
export function readMsgpack(bytes: Buffer): unknown {
  const reader = new MsgpackReader(bytes)
  const value = reader.value()
  if (reader.cutDeepValues) throw new RangeError('values nest too deeply')
  if (!reader.finished) throw new RangeError('bytes follow the value')
  return value
}

/**
 * `@msgpack/msgpack` does our encoding but cannot do this: it drops a leading byte order mark from a long string,
 * which changes a payload, and it allocates each array at its declared length, so that a small input of nested
 * array headers exhausts the heap.
 */
export class MsgpackReader {
  /** Whether a value that lay too deep was replaced by a note. */
  cutDeepValues = false
  readonly #bytes: Buffer
  readonly #fromBigInt: (integer: bigint) => unknown
  #offset = 0

  constructor(bytes: Buffer, fromBigInt: (integer: bigint) => unknown = Number) {
    this.#bytes = bytes
    this.#fromBigInt = fromBigInt
  }

  get finished(): boolean {
    return this.#offset === this.#bytes.length
  }

  value(depth = 0): unknown {
    const value = this.#next(depth)
    if (depth < MAX_NESTING || typeof value !== 'object' || value === null) return value
    this.cutDeepValues = true
    return TOO_DEEP
  }

  #next(depth: number): unknown {
    if (depth > MAX_DEPTH) throw new RangeError('values nest too deeply')
    const type = this.#uint(1)
    if (type < 0x80) return type
    if (type < 0x90) return this.#map(type - 0x80, depth)
    if (type < 0xa0) return this.#array(type - 0x90, depth)
    if (type < 0xc0) return this.#string(type - 0xa0)
    if (type >= 0xe0) return type - 0x100

    // prettier-ignore
    switch (type) {
      case 0xc0: return null
      case 0xc2: return false
      case 0xc3: return true
      case 0xc4: return this.#binary(this.#uint(1))
      case 0xc5: return this.#binary(this.#uint(2))
      case 0xc6: return this.#binary(this.#uint(4))
      case 0xca: return this.#bytes.readFloatBE(this.#advance(4))
      case 0xcb: return this.#bytes.readDoubleBE(this.#advance(8))
      case 0xcc: return this.#uint(1)
      case 0xcd: return this.#uint(2)
      case 0xce: return this.#uint(4)
      case 0xcf: return this.#fromBigInt(this.#bytes.readBigUInt64BE(this.#advance(8)))
      case 0xd0: return this.#bytes.readInt8(this.#advance(1))
      case 0xd1: return this.#bytes.readInt16BE(this.#advance(2))
      case 0xd2: return this.#bytes.readInt32BE(this.#advance(4))
      case 0xd3: return this.#fromBigInt(this.#bytes.readBigInt64BE(this.#advance(8)))
      case 0xd9: return this.#string(this.#uint(1))
      case 0xda: return this.#string(this.#uint(2))
      case 0xdb: return this.#string(this.#uint(4))
      case 0xdc: return this.#array(this.#uint(2), depth)
      case 0xdd: return this.#array(this.#uint(4), depth)
      case 0xde: return this.#map(this.#uint(2), depth)
      case 0xdf: return this.#map(this.#uint(4), depth)
    }
    // ably-js writes `undefined` as the extension d4 00 00.
    if (type === 0xd4 && this.#uint(2) === 0) return null
    throw new RangeError(`type 0x${type.toString(16)} is not part of the protocol`)
  }

  /** Consumes `length` bytes and returns where they begin. */
  #advance(length: number): number {
    const start = this.#offset
    if (start + length > this.#bytes.length) throw new RangeError('the value is cut short')
    this.#offset += length
    return start
  }

  #uint(width: 1 | 2 | 4): number {
    return this.#bytes.readUIntBE(this.#advance(width), width)
  }

  #string(length: number): string {
    return this.#bytes.toString('utf8', this.#advance(length), this.#offset)
  }

  /** A copy, since a view would keep the whole socket read alive for as long as the message is retained. */
  #binary(length: number): Uint8Array {
    return new Uint8Array(this.#bytes.subarray(this.#advance(length), this.#offset))
  }

  #array(length: number, depth: number): unknown[] {
    const items: unknown[] = []
    while (items.length < length) items.push(this.value(depth + 1))
    return items
  }

  #map(size: number, depth: number): Record<string, unknown> {
    const entries: [string, unknown][] = []
    while (entries.length < size) {
      const key = this.value(depth + 1)
      if (typeof key !== 'string') throw new RangeError('a map key is not a string')
      entries.push([key, this.value(depth + 1)])
    }
    return Object.fromEntries(entries)
  }
}
