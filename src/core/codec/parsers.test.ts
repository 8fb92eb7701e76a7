import { encode } from '@msgpack/msgpack'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { matchesPattern } from '../../shared/channel-pattern.ts'
import { ScopeError } from '../../shared/errors.ts'
import { fromBase64 } from './base64.ts'
import { parseExact, TOO_DEEP } from './json.ts'
import { parseApiKey, parseCipherKey } from './key-text.ts'
import { parseMsgpack } from './msgpack.ts'

describe('fromBase64', () => {
  it('reads both alphabets, unpadded and wrapped', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (array) => {
        const bytes = Buffer.from(array)
        const base64 = bytes.toString('base64')
        for (const text of [base64, bytes.toString('base64url'), base64.replace(/.{5}/g, '$&\r\n')])
          expect(fromBase64(text)).toEqual(bytes)
      }),
    )
  })

  it.each(['a', 'ab=c', 'abc==', 'ab!d', 'Łbcd', 'ab==ab=='])('refuses %s, which Node would read', (text) => {
    expect(fromBase64(text)).toBeUndefined()
  })
})

describe('parseCipherKey', () => {
  const keys = fc
    .constantFrom(16, 32)
    .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
    .map(Buffer.from)

  it('reads every spelling of a key', () => {
    const wraps = fc.constantFrom('$', '"$"', "'$'\n", '  $\r\n', '"$",')
    fc.assert(
      fc.property(keys, wraps, (key, wrap) => {
        for (const text of [
          key.toString('base64'),
          key.toString('base64url'),
          key.toString('hex'),
          key.toString('hex').toUpperCase(),
        ]) {
          expect(parseCipherKey(wrap.replace('$', text))).toEqual(key)
        }
      }),
    )
  })

  it('gives a key or our error, which does not repeat the text', () => {
    fc.assert(
      fc.property(fc.string({ minLength: 12 }), (text) => {
        try {
          expect([16, 32]).toContain(parseCipherKey(text).length)
        } catch (error) {
          expect(error).toBeInstanceOf(ScopeError)
          expect(error.message).not.toContain(text)
        }
      }),
    )
  })

  it.each([
    ['app.key:secret', 'an API key'],
    ['correct horse battery stap', 'A passphrase is not a key'],
    [Buffer.alloc(24, 0xfb).toString('base64'), '192 bits'],
  ])('explains %s', (text, explanation) => {
    expect(() => parseCipherKey(text)).toThrow(explanation)
  })
})

it('parseApiKey gives the public part, and refuses half a key', () => {
  expect(parseApiKey(' "app.key:se-cr_et"\n')).toEqual({ key: 'app.key:se-cr_et', keyName: 'app.key' })
  expect(() => parseApiKey('app.key')).toThrow('appId.keyId:secret')
})

it('matchesPattern agrees with a regular expression', () => {
  const text = (...letters: string[]) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 })
  fc.assert(
    fc.property(text('a', 'b', ':', '*'), text('a', 'b', ':'), (pattern, channel) => {
      expect(matchesPattern(pattern, channel)).toBe(new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(channel))
    }),
    { numRuns: 2000 },
  )
})

describe('parseExact', () => {
  it('gives back the spelling of every number', () => {
    const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/)
    fc.assert(
      fc.property(number, fc.string(), (spelling, name) => {
        for (const text of [`{${JSON.stringify(name)}:${spelling}}`, `[${spelling}]`, `{"a":[true,${spelling}]}`]) {
          expect(JSON.stringify(parseExact(text).value)).toBe(text)
        }
      }),
    )
  })

  it('cuts what is nested too deeply, and says so', () => {
    const { value, tooDeep } = parseExact('['.repeat(50_000) + ']'.repeat(50_000))
    expect(tooDeep).toBe(true)
    expect(JSON.stringify(value)).toContain(TOO_DEEP)
  })
})

it('parseMsgpack keeps 64-bit integers, and bytes only as data', () => {
  const message = { data: Uint8Array.of(1), extras: { id: 9007199254740993n, data: Uint8Array.of(255) } }
  const { value } = parseMsgpack(encode(message, { useBigInt64: true }))
  expect(value.data).toEqual(Uint8Array.of(1))
  expect(JSON.stringify(value.extras)).toBe('{"id":9007199254740993,"data":"/w=="}')
})
