import Ably from 'ably'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ScopeError } from '../../shared/errors.ts'
import { decodeWire, sealed, seededBytes } from '../../testing/messages.ts'
import { CipherKey } from './cipher-key.ts'
import { encode, parsePayload } from './encode.ts'
import { Keyring } from './keyring.ts'
import { textOf } from './payload.ts'

const secret = seededBytes('orders')
const orders = new CipherKey('orders', secret, ['orders:*'])
const keyring = new Keyring([orders])
const errorOf = (message, keys = keyring, channel = 'orders:eu') => decodeWire(message, channel, keys).error

const payloads = fc.oneof(
  fc.string({ unit: 'grapheme' }).map((text) => ({ type: 'text', text })),
  fc.array(fc.jsonValue()).map((value) => ({ type: 'json', text: JSON.stringify(value) })),
  fc.uint8Array().map((bytes) => ({ type: 'binary', bytes })),
)

describe('decode', () => {
  it('undoes what encode does, with and without a key, in both formats', () => {
    const keys = fc.constantFrom(undefined, orders, new CipherKey('short', seededBytes('short', 16)))
    fc.assert(
      fc.property(payloads, keys, fc.constantFrom('json', 'msgpack'), (payload, key, format) => {
        const decoded = decodeWire(encode(payload, format, key), undefined, new Keyring(key ? [key] : []))
        expect([decoded.payload?.type, textOf(decoded.payload), decoded.key]).toEqual([
          payload.type,
          textOf(payload),
          key?.name,
        ])
      }),
    )
  })

  it('writes what the SDK reads', async () => {
    const wire = encode(parsePayload('json', '{"total":12.5}'), 'json', orders)
    expect((await Ably.Realtime.Message.fromEncoded(wire, { cipher: { key: secret } })).data).toEqual({ total: 12.5 })
  })

  it('keeps numbers and a byte-order mark as they were sent', () => {
    const text = '{"id":9007199254740993,"total":127.0}'
    expect(decodeWire(sealed(secret, text), 'orders:eu', keyring).payload).toEqual({ type: 'json', text })
    expect(decodeWire(sealed(secret, '\ufeffa', 'utf-8/'), 'orders:eu', keyring).payload).toEqual({
      type: 'text',
      text: '\ufeffa',
    })
  })

  it('lists each step that it undid', () => {
    const { undone } = decodeWire(sealed(secret, '{}'), 'orders:eu', keyring)
    expect(undone.map(({ step, result, key }) => [step, result.type, key])).toEqual([
      ['base64', 'binary', undefined],
      ['cipher+aes-256-cbc', 'binary', 'orders'],
      ['utf-8', 'text', undefined],
      ['json', 'json', undefined],
    ])
  })

  it('finds the right key among several', () => {
    const others = [1, 2, 3].map((n) => new CipherKey(`old ${n}`, seededBytes(n)))
    expect(decodeWire(sealed(secret, '{}'), 'orders:eu', new Keyring([...others, orders])).key).toBe('orders')
  })

  it('never throws, whatever the message', () => {
    const steps = fc.array(fc.constantFrom('json', 'utf-8', 'base64', 'cipher+aes-256-cbc', 'vcdiff', 'x', ''))
    const data = fc.oneof(fc.jsonValue(), fc.base64String(), fc.uint8Array({ minLength: 32, maxLength: 32 }))
    fc.assert(
      fc.property(data, steps, (value, chain) => {
        const { payload, error } = decodeWire({ data: value, encoding: chain.join('/') }, undefined, keyring)
        expect(Boolean(payload)).toBe(!error)
      }),
    )
  })
})

describe('a failure', () => {
  it('is no-key without a key for the channel, and names the key that is for others', () => {
    expect(errorOf(sealed(secret, '{}'), new Keyring())?.code).toBe('no-key')
    expect(errorOf(sealed(secret, '{}'), keyring, 'payments')).toEqual({
      code: 'no-key',
      message: expect.stringContaining('`orders`'),
    })
  })

  it('says why a stored key could not be read', () => {
    const cause = { code: 'vault-locked', message: 'The vault is locked.' }
    expect(
      errorOf(sealed(secret, '{}'), new Keyring([], [{ name: 'orders', channels: [], cause }]))?.message,
    ).toContain(cause.message)
  })

  it('names both lengths', () => {
    expect(errorOf(sealed(seededBytes(1, 16), '{}'))).toEqual({
      code: 'key-length',
      message: 'Unable to decrypt; the message is AES-128 and key `orders` has 256 bits.',
    })
  })

  it('is wrong-key for each of 3,000 wrong keys, though some leave valid padding', () => {
    const wrong = Array.from({ length: 3000 }, (_, n) => new CipherKey('wrong', seededBytes(n)))
    for (const message of [sealed(secret, '{"a":1}'), sealed(secret, 'text', 'utf-8/')]) {
      expect(wrong.filter((key) => key.decrypt(Buffer.from(message.data, 'base64'))).length).toBeGreaterThan(3)
      expect(new Set(wrong.map((key) => errorOf(message, new Keyring([key]))?.code))).toEqual(new Set(['wrong-key']))
    }
  })

  it('or a mark of doubt is all that a wrong key gets from bytes', () => {
    const message = sealed(secret, Buffer.from('abc'), '')
    const results = Array.from({ length: 3000 }, (_, n) =>
      decodeWire(message, undefined, new Keyring([new CipherKey('wrong', seededBytes(n))])),
    )
    expect(new Set(results.map(({ error, unverified }) => error?.code ?? unverified))).toEqual(
      new Set(['wrong-key', true]),
    )
    expect(decodeWire(message, undefined, keyring).unverified).toBeUndefined()
  })

  it.each([
    ['bad base64', { data: 'not base64!', encoding: 'base64' }, 'damaged'],
    ['a cut ciphertext', { ...sealed(secret, '{}'), data: sealed(secret, '{}').data.slice(0, 28) }, 'damaged'],
    ['bad JSON under the right key', sealed(secret, '{"cut":'), 'damaged'],
    ['bad UTF-8', { data: '/w==', encoding: 'utf-8/base64' }, 'damaged'],
    ['a delta', { data: 'AAAA', encoding: 'vcdiff/base64' }, 'missing-base'],
    ['a step of its own', { data: 'x', encoding: 'rot13' }, 'unknown-step'],
    ['endless steps', { data: 'x', encoding: 'utf-8/'.repeat(17) }, 'damaged'],
  ])('tells %s', (_what, message, code) => {
    expect(errorOf(message)?.code).toBe(code)
  })

  it('never quotes decrypted text', () => {
    expect(errorOf(sealed(secret, 'hunter2 {'))?.message).not.toContain('hunter2')
  })
})

it.each([
  ['json', '{"a":'],
  ['json', '42'],
  ['binary', '!!'],
])('parsePayload refuses %s %s', (type, text) => {
  expect(() => parsePayload(type, text)).toThrow(ScopeError)
})
