import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { FORMATS } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { decode, encode } from './codec.ts'
import { contentSize } from './content.ts'
import { parseDrafts } from './message.ts'
import { payloadToWire } from './payload.ts'

const encoding = fc.constantFrom(undefined, 'json', 'utf-8/cipher+aes-256-cbc', 'base64', 'json/base64', 'xbase64')

describe('parseDrafts', () => {
  it('gives JSON subscribers the very text and encoding that were published', () => {
    fc.assert(
      fc.property(fc.record({ data: fc.oneof(fc.string(), fc.base64String()), encoding }), (payload) => {
        expect(payloadToWire(parseDrafts([payload])[0]!, 'json')).toEqual(payload)
      }),
    )
  })

  it.each(FORMATS)('recovers any bytes and their encoding from %s', (format) => {
    fc.assert(
      fc.property(fc.record({ data: fc.uint8Array(), encoding }), (payload) => {
        const bytes = encode([payloadToWire(payload, format)], format)
        expect(parseDrafts(decode(bytes, format, 'invalidBody'))).toEqual([payload])
      }),
    )
  })

  it('meets any values in the fields with drafts or a refusal', () => {
    const field = fc.oneof(fc.string(), fc.jsonValue({ maxDepth: 2 }), fc.uint8Array())
    const message = fc.dictionary(fc.constantFrom('id', 'name', 'data', 'encoding', 'extras', 'action'), field)
    fc.assert(
      fc.property(fc.oneof(field, fc.array(message, { maxLength: 2 })), (input) => {
        expect(outcomeOf(() => parseDrafts(input))).toBeOneOf(['accepted', 40013])
      }),
    )
  })

  it.each([[{ a: Uint8Array.of(1) }], [{ a: [Number.NaN] }], [[]]])('refuses %o as extras', (extras) => {
    expect(outcomeOf(() => parseDrafts([{ extras }]))).toBe(40013)
  })
})

it('sizes a message by its name, clientId, extras and data before base64', () => {
  const [draft] = parseDrafts([
    { id: 'id', name: 'ab', clientId: 'c', extras: { a: 1 }, data: 'AQID', encoding: 'base64' },
  ])
  expect(contentSize(draft!)).toBe(2 + 1 + 7 + 3)
})
