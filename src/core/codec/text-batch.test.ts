import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { sealed, seededBytes } from '../../testing/messages.ts'
import { CipherKey } from './cipher-key.ts'
import { decode } from './decode.ts'
import { Keyring } from './keyring.ts'
import { decodeEach, openTexts } from './text-batch.ts'

const KEYS = [seededBytes('a'), seededBytes('b'), seededBytes('c', 16)]
const keyring = () => new Keyring(KEYS.map((key, n) => new CipherKey(`key ${n}`, key)))

const message = fc
  .record({
    key: fc.constantFrom(...KEYS, seededBytes('lost')),
    text: fc.oneof(fc.json({ maxDepth: 1 }), fc.string({ unit: 'binary' }), fc.uint8Array().map(Buffer.from)),
    steps: fc.constantFrom('json/utf-8/', 'utf-8/', ''),
    harm: fc.constantFrom('none', 'none', 'bytes', 'cut', 'junk', 'append'),
    channel: fc.constantFrom('a', undefined),
  })
  .map(({ key, text, steps, harm, channel }) => {
    const { data, encoding } = sealed(key, text, steps)
    const wire = {
      none: { data, encoding },
      bytes: { data: Buffer.from(data, 'base64'), encoding: encoding.replace('/base64', '') },
      cut: { data: data.slice(0, -4), encoding },
      junk: { data: `!!!!${data.slice(4)}`, encoding },
      append: { data, encoding, action: 5 },
    }[harm]
    return { kind: 'message', channel, wire }
  })

it('gives a batch what its messages would get one by one', () => {
  const told = ({ payload, key, error, unverified, undone }) => ({
    payload,
    key,
    error: error?.code,
    unverified,
    undone,
  })
  fc.assert(
    fc.property(fc.array(message), (items) => {
      const alone = keyring()
      expect(decodeEach(items, keyring()).map(told)).toEqual(items.map((item) => told(decode(item, alone))))
    }),
  )
})

it('opens the usual messages itself, however large', () => {
  const texts = ['{"a":1}', `"${'é'.repeat(600_000)}"`]
  expect(
    openTexts(
      texts.map((text) => ({ wire: sealed(KEYS[0], text) })),
      keyring(),
    ).map((opened) => opened?.text),
  ).toEqual(texts)
})
