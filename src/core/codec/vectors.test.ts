import { describe, expect, it } from 'vitest'
import { hasAblyData, readAblyData } from '../../testing/ably-data.ts'
import { decodeWire } from '../../testing/messages.ts'
import { CipherKey } from './cipher-key.ts'
import { encode } from './encode.ts'
import { Keyring } from './keyring.ts'
import { parseMsgpack, toMsgpack } from './msgpack.ts'
import { textOf } from './payload.ts'

const noKeys = new Keyring()
const fromMsgpack = (base64: string) => parseMsgpack(Buffer.from(base64, 'base64')).value

function valueOf(message, keyring = noKeys) {
  const { payload, error } = decodeWire(message, undefined, keyring)
  expect(error).toBeUndefined()
  if (payload.type === 'binary') return Buffer.from(payload.bytes)
  return payload.type === 'json' ? JSON.parse(payload.text) : textOf(payload)
}

/** What a vector's plain message holds, worked out without our codec. */
function expectedOf({ data, encoding }) {
  if (encoding === 'base64') return Buffer.from(data, 'base64')
  return encoding === 'json' ? JSON.parse(data) : data
}

describe.skipIf(!hasAblyData)("Ably's published vectors", () => {
  it.each([
    ['crypto-data-128.json', 4],
    ['crypto-data-256.json', 74],
  ])('%s decrypts, and encrypts to the same bytes, in both wire formats', (file, count) => {
    const vectors = readAblyData(file)
    const key = new CipherKey('vector', Buffer.from(vectors.key, 'base64'))
    const keyring = new Keyring([key])
    expect(vectors.items).toHaveLength(count)
    for (const { encoded, encrypted, msgpack } of vectors.items) {
      const packed = fromMsgpack(msgpack)
      expect(valueOf(encrypted, keyring)).toEqual(expectedOf(encoded))
      expect(valueOf(packed, keyring)).toEqual(expectedOf(encoded))

      const { payload } = decodeWire(encoded, undefined, noKeys)
      const iv = Buffer.from(vectors.iv, 'base64')
      expect(encode(payload, 'json', key, iv)).toEqual({ data: encrypted.data, encoding: encrypted.encoding })
      expect(encode(payload, 'msgpack', key, iv)).toEqual({ data: Buffer.from(packed.data), encoding: packed.encoding })
    }
  })

  it.each(['messages-encoding.json', 'presence-messages-encoding.json'])(
    '%s decodes and encodes in both wire formats',
    (file) => {
      const { messages } = readAblyData(file)
      expect(messages).toHaveLength(5)
      for (const vector of messages) {
        const expected = vector.expectedHexValue ? Buffer.from(vector.expectedHexValue, 'hex') : vector.expectedValue
        expect(valueOf(vector)).toEqual(expected)
        const { payload } = decodeWire(vector, undefined, noKeys)
        expect(encode(payload, 'json')).toEqual({ data: vector.data, encoding: vector.encoding ?? undefined })
        expect(valueOf(parseMsgpack(toMsgpack(encode(payload, 'msgpack'))).value)).toEqual(expected)
      }
    },
  )

  it('msgpack_test_fixtures.json decodes', () => {
    for (const { data, numRepeat, type, msgpack } of readAblyData('msgpack_test_fixtures.json')) {
      const repeated = numRepeat > 0 ? data.repeat(numRepeat) : data
      expect(valueOf(fromMsgpack(msgpack).messages[0])).toEqual(type === 'binary' ? Buffer.from(repeated) : repeated)
    }
  })
})
