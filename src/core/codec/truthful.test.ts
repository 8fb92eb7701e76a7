import { createCipheriv, pbkdf2Sync, scryptSync } from 'node:crypto'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { derivationSchema } from '../../shared/keys.ts'
import { decodeWire, sealed, seededBytes } from '../../testing/messages.ts'
import { read } from '../../testing/reading.ts'
import { CipherKey } from './cipher-key.ts'
import { deriveKey } from './derive-key.ts'
import { sealEnvelope } from './gcm.ts'
import { keyReadings, onlyReading } from './key-text.ts'
import { Keyring } from './keyring.ts'
import { decodeAll } from './neighbours.ts'

const secret = seededBytes('orders')
const ring = (...secrets) => new Keyring(secrets.map((bytes, n) => new CipherKey(`key ${n}`, bytes)))
const itemsOf = (wires) => wires.map((wire) => ({ kind: 'message', channel: 'a', wire }))
/** Fifteen bytes, so that one byte of padding is all that speaks for a key. */
const shortlyPadded = (key, n) => sealed(key, seededBytes(`payload ${n}`, 15), '')

describe('neighbours', () => {
  it('confirm bytes that alone are unverified', () => {
    const wires = [0, 1, 2, 3, 4].map((n) => shortlyPadded(secret, n))
    expect(decodeWire(wires[0], 'a', ring(secret)).unverified).toBe(true)
    expect(decodeAll(itemsOf(wires), ring(secret)).map(({ unverified }) => unverified)).toEqual(
      Array(5).fill(undefined),
    )
    expect(decodeAll(itemsOf(Array(5).fill(wires[0])), ring(secret)).map(({ unverified }) => unverified)).toEqual(
      Array(5).fill(true),
    )
  })

  it('refute every one of the messages that a wrong key slips through', () => {
    const items = itemsOf(Array.from({ length: 3000 }, (_, n) => shortlyPadded(secret, n)))
    const results = decodeAll(items, ring(seededBytes('wrong')))
    expect(results.filter(({ error }) => error?.message.includes('messages around it')).length).toBeGreaterThan(3)
    expect(new Set(results.map(({ error }) => error?.code))).toEqual(new Set(['wrong-key']))
  })

  it('do not vouch for the first message under a key that is missing', () => {
    const lost = seededBytes('lost')
    const slips = Array.from({ length: 3000 }, (_, n) => shortlyPadded(lost, n)).find(
      (wire) => decodeWire(wire, 'a', ring(secret)).unverified,
    )
    const wires = [sealed(secret, '{"n":1}'), sealed(secret, '{"n":2}'), slips, sealed(lost, '{"n":3}')]
    expect(decodeAll(itemsOf(wires), ring(secret))[2].unverified).toBe(true)
  })
})

it('after a rotation each message names its own key, at about one try each', () => {
  const secrets = Array.from({ length: 20 }, (_, n) => seededBytes(n))
  const keyring = ring(...secrets)
  let tries = 0
  for (const key of keyring.keys)
    key.decrypt = ((decrypt) => (ciphertext) => (tries++, decrypt(ciphertext)))(key.decrypt.bind(key))
  const wires = Array.from({ length: 200 }, (_, n) => sealed(secrets[n < 100 ? 19 : 7], `{"n":${n}}`))
  expect(decodeAll(itemsOf(wires), keyring).map(({ key }) => key)).toEqual([
    ...Array(100).fill('key 19'),
    ...Array(100).fill('key 7'),
  ])
  expect(tries).toBeLessThan(240)
})

describe('fragments that were encrypted one by one and joined', () => {
  const joined = (parts, steps = 'utf-8/') => {
    const wires = parts.map((part) => sealed(secret, part, steps))
    return { ...wires[0], data: Buffer.concat(wires.map(({ data }) => Buffer.from(data, 'base64'))).toString('base64') }
  }

  it('are split, whatever their lengths', () => {
    fc.assert(
      fc.property(
        fc.uniqueArray(fc.string({ unit: 'grapheme', maxLength: 40 }), { minLength: 2, maxLength: 6 }),
        (parts) => {
          expect(decodeWire(joined(parts), 'a', ring(secret))).toMatchObject({
            payload: { text: parts.join('') },
            fragments: parts.length,
          })
        },
      ),
    )
  })

  it('are split when joined as base64 text', () => {
    const data = ['Hello, ', 'world'].map((part) => sealed(secret, part, 'utf-8/').data).join('')
    expect(decodeWire({ ...sealed(secret, '', 'utf-8/'), data }, 'a', ring(secret)).payload.text).toBe('Hello, world')
  })

  it('of bytes are split in a changed message, and otherwise flagged', () => {
    const wire = joined([Buffer.of(1, 2), Buffer.of(3)], '')
    expect(decodeWire({ ...wire, action: 1 }, 'a', ring(secret)).payload.bytes).toEqual(Buffer.of(1, 2, 3))
    expect(decodeWire(wire, 'a', ring(secret)).unverified).toBe(true)
  })

  it('are never seen in one text that merely looks like them', () => {
    const text = `${'a'.repeat(15)}\u0001${'\u0002'.repeat(16)}tail`
    expect(decodeWire(sealed(secret, text, 'utf-8/'), 'a', ring(secret))).toMatchObject({ payload: { text } })
  })
})

describe('an AES-GCM envelope', () => {
  const key = Buffer.from('aXzsY7eK/Jmn4L36eZSwAisyl6Q4LPFIVSGEE4XH0hA=', 'base64')
  const encrypted = { nonce: '6rYKFHXh43khqsVs', payload: 'St5pRZumCx75d2x2s3vIjsClUi9DqgnIoG2Slt2RoCvz' }
  const opened = async (text: string, keyring = ring(seededBytes(1, 16), key)) =>
    decodeAll((await read(text)).items, keyring)[0]

  it('opens to its object with the secret fields merged in', async () => {
    expect(await opened(`{"object":{"id":9007199254740993},"encrypted":${JSON.stringify(encrypted)}}`)).toMatchObject({
      payload: { text: '{"id":9007199254740993,"some":"secret"}' },
      secretFields: ['some'],
      key: 'key 1',
    })
  })

  it('tells a failed tag from no key and from damage', async () => {
    const changed = JSON.stringify({
      object: {},
      encrypted: { ...encrypted, payload: encrypted.payload.replace('S', 'T') },
    })
    expect((await opened(changed)).error).toMatchObject({
      code: 'wrong-key',
      message: expect.stringContaining('GCM tag'),
    })
    expect((await opened(changed, ring())).error.code).toBe('no-key')
    expect((await opened(JSON.stringify({ encrypted: { ...encrypted, nonce: '!' } }))).error.code).toBe('damaged')
  })

  it("is written as another implementation writes it, with a request's key and nonce size", () => {
    const request = JSON.stringify({
      object: {},
      encryption: { algorithm: 'AES-GCM', key: key.toString('base64'), nonce_size: 16 },
    })
    const { bytes, nonceBytes } = onlyReading(keyReadings(request))
    const envelope = JSON.parse(
      sealEnvelope(
        { type: 'json', text: '{"open":1,"some":"secret"}' },
        ['some'],
        new CipherKey('k', bytes, [], nonceBytes),
      ),
    )
    const nonce = Buffer.from(envelope.encrypted.nonce, 'base64')
    const cipher = createCipheriv('aes-256-gcm', key, nonce)
    const payload = Buffer.concat([cipher.update('{"some":"secret"}'), cipher.final(), cipher.getAuthTag()]).toString(
      'base64',
    )
    expect([nonce.length, envelope]).toMatchObject([16, { object: { open: 1 }, encrypted: { payload } }])
  })
})

describe('a key', () => {
  it('is read from a raw file, and 32 hex digits in one are named as two readings', () => {
    expect(onlyReading(keyReadings(secret)).bytes).toEqual(secret)
    const digits = Buffer.from(seededBytes(1, 16).toString('hex'))
    expect(() => onlyReading(keyReadings(digits))).toThrow(/as hex.*128.*raw.*256/)
    expect(['text', 'raw'].map((format) => onlyReading(keyReadings(digits, format)).bytes.length)).toEqual([16, 32])
    expect(() => keyReadings(Buffer.from('a passphrase of thirty-two bytes'))).toThrow('A passphrase is not a key')
  })

  it('is derived as Node derives it, and only with its parameters', async () => {
    const derived = (parameters) => deriveKey('pässword', derivationSchema.parse(parameters))
    expect(
      await derived({
        kdf: 'pbkdf2',
        salt: '00ff',
        saltEncoding: 'hex',
        iterations: 1000,
        digest: 'sha512',
        bits: 128,
      }),
    ).toEqual(pbkdf2Sync('pässword', Buffer.of(0, 255), 1000, 16, 'sha512'))
    expect(await derived({ kdf: 'scrypt', salt: 'salt', cost: 1024 })).toEqual(
      scryptSync('pässword', 'salt', 32, { N: 1024 }),
    )
    await expect(derived({ kdf: 'scrypt', salt: '', cost: 2 ** 30 })).rejects.toThrow('too high')
    expect(derivationSchema.safeParse({ kdf: 'pbkdf2', salt: 's' }).success).toBe(false)
  })
})
