import { encode } from '@msgpack/msgpack'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readMsgpack } from './msgpack-reader.ts'

const read = (bytes: Uint8Array) => readMsgpack(Buffer.from(bytes))

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    fc.integer({ min: -70_000, max: 70_000 }),
    fc.maxSafeInteger(),
    fc.double().filter((number) => !Object.is(number, -0)),
    fc.string({ unit: 'binary', maxLength: 100, size: 'max' }),
    fc.uint8Array({ maxLength: 300, size: 'max' }),
    fc.array(tie('value')),
    fc.dictionary(fc.string(), tie('value'), { noNullPrototype: true }),
  ),
}))

describe('readMsgpack', () => {
  it('reads what another implementation writes', () => {
    fc.assert(fc.property(value, (original) => void expect(read(encode(original))).toEqual(original)))
  })

  it.each([15, 16, 31, 32, 255, 256, 65_535, 65_536])('reads every kind of length and integer around %i', (size) => {
    const list = Array.from({ length: size }, (_, index) => -index)
    const original = ['x'.repeat(size), new Uint8Array(size), list, { ...list }, size]
    const result = read(encode(original))
    // Compared as text, because a structural comparison of this much is slow.
    expect(JSON.stringify(result)).toBe(JSON.stringify(original))
  })

  it('reads a single-precision float, and the `undefined` of ably-js', () => {
    expect(read(encode(1.5, { forceFloat32: true }))).toBe(1.5)
    expect(read(Uint8Array.of(0xd4, 0, 0))).toBeNull()
  })

  it('keeps `__proto__` as an ordinary key', () => {
    const result = read(encode(JSON.parse('{"__proto__":{"action":7}}')))
    expect(result).not.toHaveProperty('action')
    expect(Object.keys(result as object)).toEqual(['__proto__'])
  })

  it('rejects a value that is cut short or followed by more', () => {
    fc.assert(
      fc.property(value, fc.nat(), (original, cut) => {
        const bytes = encode(original)
        expect(() => read(bytes.subarray(0, cut % bytes.length))).toThrow('cut short')
        expect(() => read(Uint8Array.of(...bytes, 0))).toThrow('bytes follow')
      }),
    )
  })

  it('rejects nested headers of huge arrays without allocating them', () => {
    expect(() => readMsgpack(Buffer.alloc(500_000, Uint8Array.of(0xdc, 0xff, 0xff)))).toThrow('nest too deeply')
  })

  it('rejects extensions and keys that are not text', () => {
    expect(() => read(encode(new Date(0)))).toThrow('not part of the protocol')
    expect(() => read(Uint8Array.of(0x81, 1, 1))).toThrow('not a string')
  })
})
