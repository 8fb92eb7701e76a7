import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { CipherKey } from '../../core/codec/cipher-key.ts'
import { decode } from '../../core/codec/decode.ts'
import { Keyring } from '../../core/codec/keyring.ts'
import { Matcher } from '../../core/query/matcher.ts'
import { sealed, seededBytes } from '../../testing/messages.ts'
import { entryOfItem, itemOfEntry } from '../capture/entry.ts'
import { pack, unpack } from '../capture/packed.ts'
import { mayHold } from './sieve.ts'

const KEY = seededBytes('sieve')
const keyring = new Keyring([new CipherKey('key', KEY)])
const word = fc.constantFrom('hay', 'hay', 'hay', 'a NEEDLE', 'need\\u006ce', 'a "b"')

const entry = fc
  .record({
    text: word,
    name: word,
    channel: word,
    key: fc.constantFrom(KEY, KEY, seededBytes('lost')),
    decoy: fc.boolean(),
    asBytes: fc.boolean(),
  })
  .map(({ text, name, channel, key, decoy, asBytes }) => {
    const { data, encoding } = sealed(key, `{"note":"${text}"}`)
    const content = asBytes
      ? { data: Buffer.from(data, 'base64'), encoding: encoding.replace('/base64', '') }
      : { data, encoding }
    return entryOfItem(
      { kind: 'message', channel, wire: { name, extras: decoy ? sealed(KEY, '{}') : undefined, ...content } },
      5,
    )
  })

it('never sifts out a match, nor a message that a search must say it could not read', () => {
  fc.assert(
    fc.property(fc.array(entry), (given) => {
      const entries = unpack(pack(given.map((each, id) => ({ ...each, id }))))
      expect(entries).toEqual(given.map((each, id) => ({ ...each, id })))
      const search = (among) => {
        const matcher = new Matcher({ query: 'needle' })
        return [
          among.filter((each) =>
            matcher.test({ item: itemOfEntry(each), decoded: decode(itemOfEntry(each), keyring) }),
          ),
          matcher.locked,
        ]
      }
      expect(search(mayHold(entries, /needle/i, keyring))).toEqual(search(entries))
    }),
    { numRuns: 300 },
  )
})

it('sifts out what does not match', () => {
  expect(mayHold([entryOfItem({ kind: 'message', wire: sealed(KEY, '"hay"') })], /needle/, keyring)).toEqual([])
})
