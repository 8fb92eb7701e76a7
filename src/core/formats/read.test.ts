import { gzipSync } from 'node:zlib'
import { encode } from '@msgpack/msgpack'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ScopeError } from '../../shared/errors.ts'
import { MAX_RECORD_BYTES } from '../../shared/limits.ts'
import { read, SAVED } from '../../testing/reading.ts'
import { chunksOf, gunzip } from './bytes.ts'

const messages = [
  { id: 'a', name: 'paid', data: '{"café":1}', encoding: 'json' },
  { id: 'b', data: 'two } { "words"', extras: { headers: { n: 1 } } },
  { id: 'c', name: 'no data' },
]
const lines = messages.map((message) => JSON.stringify(message))

const LAYOUTS = {
  array: (list) => JSON.stringify(list),
  'pretty array': (list) => JSON.stringify(list, null, 2),
  'unindented array': (list) => JSON.stringify(list, null, 1).replace(/^ +/gm, ''),
  'JSON Lines': (list) => list.map((value) => JSON.stringify(value)).join('\n'),
  'pretty objects': (list) => list.map((value) => JSON.stringify(value, null, '\t')).join('\n'),
  'pages of history': (list) => list.map((value) => JSON.stringify([value])).join('\n'),
  'REST envelope': (list) => JSON.stringify({ statusCode: 200, response: list }, null, 2),
}

describe.each(Object.keys(LAYOUTS))('%s', (layout) => {
  it.each(Object.keys(SAVED))('reads the same when saved as: %s', async (saved) => {
    for (const size of [1, 7, 65_536]) {
      expect(await read(SAVED[saved](LAYOUTS[layout](messages)), size)).toMatchObject({ wires: messages, problems: [] })
    }
  })
})

it('reads any messages in any layout, however they are split', async () => {
  const message = fc.record(
    { name: fc.string({ unit: 'binary' }), data: fc.string(), extras: fc.array(fc.record({ a: fc.string() })) },
    { noNullPrototype: true },
  )
  await fc.assert(
    fc.asyncProperty(
      fc.array(message, { minLength: 1 }),
      fc.constantFrom(...Object.values(LAYOUTS)),
      fc.integer({ min: 1, max: 200 }),
      async (list, layout, size) => {
        expect(await read(layout(list), size)).toMatchObject({ wires: list, problems: [] })
      },
    ),
  )
})

it('reads msgpack history, with its bytes', async () => {
  const history = [{ id: 'a', data: Uint8Array.of(0, 255) }]
  expect((await read(encode(history))).wires).toEqual(history)
})

it('fills in what the items of a frame inherit', async () => {
  const frame = {
    action: 15,
    id: 'c7:4',
    connectionId: 'c7',
    timestamp: 5,
    channel: 'orders',
    messages: [{ data: 'a' }, { id: 'own', data: 'b' }],
  }
  const { items } = await read(`{"action":0}\n{"action":11,"channel":"orders"}\n${JSON.stringify(frame)}`)
  expect(items).toEqual([
    { kind: 'message', channel: 'orders', wire: { id: 'c7:4:0', connectionId: 'c7', timestamp: 5, data: 'a' } },
    { kind: 'message', channel: 'orders', wire: { id: 'own', connectionId: 'c7', timestamp: 5, data: 'b' } },
  ])
})

it('tells presence and annotations from messages', async () => {
  const list = [
    { action: 2, clientId: 'a' },
    { action: 2, clientId: 'a', serial: 's' },
    { action: 0, messageSerial: 's', type: 'x:total.v1', id: 'i' },
  ]
  expect((await read(JSON.stringify(list))).items.map(({ kind }) => kind)).toEqual([
    'presence',
    'message',
    'annotation',
  ])
})

it('takes a connection key out of a message', async () => {
  expect((await read('{"data":"a","connectionKey":"k!secret"}')).wires).toEqual([
    { data: 'a', connectionKey: '[removed]' },
  ])
})

it('reads an empty history as no messages', async () => {
  expect(await read('[ ]\n')).toMatchObject({ items: [], problems: [] })
})

describe('damage', () => {
  it('costs only the line that is cut, wherever it is cut', async () => {
    for (let length = 1; length < lines[1].length; length++) {
      const { wires, problems } = await read([lines[0], lines[1].slice(0, length), lines[2]].join('\n'), 16)
      expect(wires).toEqual([messages[0], messages[2]])
      expect(problems.map(({ line }) => line)).toEqual([2])
    }
  })

  it('is reported for an array that is cut short, with the messages before the cut', async () => {
    const text = LAYOUTS['pretty array'](messages)
    for (const end of [text.indexOf('"c"'), text.lastIndexOf('},') + 2]) {
      expect(await read(text.slice(0, end))).toMatchObject({
        wires: messages.slice(0, 2),
        problems: [{ message: expect.stringContaining('cut short') }],
      })
    }
  })

  it('is how a code page shows, rather than as wrong letters', async () => {
    const { wires, problems } = await read(Buffer.from(lines.join('\n'), 'latin1'))
    expect(wires).toEqual(messages.slice(1))
    expect(problems).toEqual([{ line: 1, message: expect.stringContaining('save it as UTF-8') }])
  })

  it('includes a record that is nested too deeply', async () => {
    const { problems } = await read(`${lines[0]}\n{"data":${'['.repeat(100_000)}${']'.repeat(100_000)}}`)
    expect(problems).toEqual([{ line: 2, message: expect.stringContaining('deeper than 100') }])
  })
})

describe('a refusal', () => {
  it.each([
    ['', 'It is empty'],
    ['just some words', 'Tried'],
    ['{"compilerOptions":{}}', 'not an Ably message'],
    [gzipSync(lines[0]).subarray(0, 20), 'gzip'],
  ])('names its cause (%#)', async (input, cause) => {
    await expect(read(input)).rejects.toThrow(cause)
  })

  it('comes for a record past the size limit', async () => {
    await expect(read(`{"data":"${'x'.repeat(MAX_RECORD_BYTES + 2 ** 21)}`, 2 ** 20)).rejects.toThrow(
      'larger than 64 MiB',
    )
  })

  it('comes for an archive that unpacks past its limit', async () => {
    await expect(Array.fromAsync(gunzip(chunksOf(gzipSync(Buffer.alloc(2 ** 21))), 2 ** 20))).rejects.toThrow(
      'more than 1 MiB',
    )
  })

  it('is always our one error, for any bytes and any mangled file', async () => {
    const mangled = fc
      .tuple(
        fc.constantFrom(...Object.values(LAYOUTS), encode),
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
      )
      .map(([layout, edits]) => {
        const bytes = Buffer.from(layout(messages))
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte
        return bytes
      })
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.uint8Array(), mangled), async (bytes) => {
        expect(
          await read(bytes, 9).then(
            () => true,
            (error) => error instanceof ScopeError || error,
          ),
        ).toBe(true)
      }),
      { numRuns: 600 },
    )
  })
})
