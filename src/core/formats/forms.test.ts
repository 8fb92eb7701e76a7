import { gzipSync } from 'node:zlib'
import { encode } from '@msgpack/msgpack'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ScopeError } from '../../shared/errors.ts'
import { FORMS, harOf, KEY, SECRETS, TEXTS, wires } from '../../testing/forms.ts'
import { read, SAVED } from '../../testing/reading.ts'
import { CipherKey } from '../codec/cipher-key.ts'
import { Keyring } from '../codec/keyring.ts'
import { decodeAll } from '../codec/neighbours.ts'
import { textOf } from '../codec/payload.ts'

const keyring = new Keyring([new CipherKey('orders', KEY)])

async function decrypted(input, size?) {
  const result = await read(input, size)
  return {
    ...result,
    texts: decodeAll(result.items, keyring).map(({ payload, error }) => error?.code ?? textOf(payload)),
  }
}

describe.each(Object.entries(FORMS))('%s', (_name, { text, channel }) => {
  it.each(Object.keys(SAVED))('decrypts when saved as: %s', async (saved) => {
    for (const size of [13, 65_536]) {
      const { texts, problems, items } = await decrypted(SAVED[saved](text), size)
      expect({ texts, problems, channels: items.map((item) => item.channel) }).toEqual({
        texts: TEXTS,
        problems: [],
        channels: [channel, channel],
      })
    }
  })

  it('raises only our error, however it is mangled or cut', async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('{}[]",:\\\n 0a=\'%\0'), 0xff)), {
      maxLength: 3,
    })
    await fc.assert(
      fc.asyncProperty(edits, fc.option(fc.nat()), async (changes, cut) => {
        const bytes = Buffer.from(text)
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte
        const outcome = await decrypted(bytes.subarray(0, cut === null ? undefined : cut % bytes.length)).then(
          () => true,
          (error) => error instanceof ScopeError || error,
        )
        expect(outcome).toBe(true)
      }),
      { numRuns: 60 },
    )
  })
})

it('objects of any shape raise only our error', async () => {
  const names = [
    'log',
    'entries',
    'request',
    'url',
    'response',
    'content',
    'text',
    '_webSocketMessages',
    'Records',
    'kinesis',
    'data',
    'body',
    'headers',
    'items',
    'source',
    'messages',
    'type',
    'command',
    'message',
    'event',
    'events',
    'object',
    'encrypted',
    'payload',
    'error',
    'code',
    'action',
    'kind',
    'encoding',
  ]
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        null,
        15,
        'event',
        'message',
        'json',
        'Buffer',
        'ws://h/?v=6&key=k',
        'http://h/channels/%/messages',
      ),
      fc.array(tie('value'), { maxLength: 2 }),
      tie('object'),
    ),
    object: fc.dictionary(fc.constantFrom(...names), tie('value'), { maxKeys: 5 }),
  }))
  await fc.assert(
    fc.asyncProperty(value, async (anything) => {
      expect(
        await decrypted(JSON.stringify(anything)).then(
          () => true,
          (error) => error instanceof ScopeError || error,
        ),
      ).toBe(true)
    }),
    { numRuns: 2000 },
  )
})

describe('base64 wrapped over lines', () => {
  const wrap = (digits: string, width: number) => digits.replace(new RegExp(`.{${width}}(?=.)`, 'g'), '$&\n')
  const long = wires('x'.repeat(150))[0]

  it.each([60, 64, 76])('at %i, as bare ciphertext, inside a message, or as a whole file', async (width) => {
    const inMessage = JSON.stringify(long).replace(long.data, wrap(long.data, width))
    const wholeFile = wrap(gzipSync(JSON.stringify(long)).toString('base64'), width)
    for (const input of [wrap(long.data, width), inMessage, wholeFile])
      expect((await decrypted(input)).texts).toEqual(['x'.repeat(150)])
  })
})

it('lines that could be one ciphertext or one each are read as one, and it is said', async () => {
  const texts = ['the first of two texts', 'the second of two texts']
  const result = await decrypted(
    wires(...texts)
      .map(({ data }) => data)
      .join('\n'),
  )
  expect(result).toMatchObject({ texts: [texts.join('')], notes: [expect.stringContaining('one each')] })
})

describe('webhooks', () => {
  it('in msgpack, alone or as a saved request', async () => {
    const messages = wires(...TEXTS).map(({ data, encoding }) => ({
      data: Buffer.from(data, 'base64'),
      encoding: encoding.replace('/base64', ''),
    }))
    const body = encode({ source: 'channel.message', channel: 'orders', messages })
    const request = Buffer.concat([Buffer.from(`POST /hook HTTP/1.1\r\nContent-Length: ${body.length}\r\n\r\n`), body])
    for (const input of [body, request]) expect((await decrypted(input)).texts).toEqual(TEXTS)
  })

  it('with a binary body that ends in a line break', async () => {
    const body = Buffer.concat([Buffer.alloc(31, 0xfe), Buffer.of(0x0a)])
    const head = 'POST / HTTP/1.1\r\ncontent-type: application/octet-stream\r\nx-ably-message-id: a\r\n\r\n'
    expect((await read(Buffer.concat([Buffer.from(head), body]))).wires[0].data).toEqual(body)
  })

  it('tell presence by its list or its headers, and pass over lifecycle events with a word', async () => {
    const batch = {
      items: [
        { source: 'channel.lifecycle', data: { status: {} } },
        { source: 'channel.presence', data: { channelId: 'a', presence: [{ action: 2, clientId: 'c' }] } },
      ],
    }
    expect(await read(JSON.stringify(batch))).toMatchObject({
      items: [{ kind: 'presence', channel: 'a' }],
      notes: [expect.stringContaining('Lifecycle')],
      problems: [],
    })
    const request =
      'X-ABLY-ENVELOPE-SOURCE: channel.presence\nX-ABLY-MESSAGE-NAME: enter\nContent-Type: text/plain\n\nnote: here\n'
    expect((await read(request)).items).toMatchObject([
      { kind: 'presence', wire: { action: 'enter', data: 'note: here' } },
    ])
  })
})

it("the Ably CLI's decoded messages keep their name, time and bytes, in colour too", async () => {
  const message = {
    id: 'a',
    channel: 'c',
    event: 'paid',
    timestamp: '2026-01-01T00:00:00.000Z',
    action: 'message.create',
    encoding: null,
    data: { type: 'Buffer', data: [1, 2] },
  }
  const coloured = JSON.stringify({ type: 'event', command: 'channels:subscribe', message }, null, 2).replace(
    /"\w+"/g,
    '\u001b[34m$&\u001b[39m',
  )
  expect((await read(coloured, 5)).wires).toMatchObject([
    { name: 'paid', timestamp: Date.UTC(2026, 0), data: Uint8Array.of(1, 2) },
  ])
})

it('a log says what it lost, and a stream what Ably refused', async () => {
  const log = `${FORMS['a CloudWatch log'].text}\n2026-03-01T09:30:00Z\tid\tINFO\t{ channel: 'a', messages: [ [Object] ] }\n`
  expect((await read(log)).problems).toMatchObject([{ message: expect.stringContaining('JSON.stringify') }])
  expect((await read('event: error\ndata: {"code":40142,"message":"Token expired"}\n\n')).notes).toEqual([
    expect.stringContaining('40142'),
  ])
  expect((await read(FORMS['an ably-js debug log'].text)).notes).toEqual([expect.stringContaining('escapes nothing')])
})

describe('a HAR', () => {
  it.each(['json', 'msgpack'])(
    'over %s gives both directions and history, rebuilds the states, and keeps no credential',
    async (format) => {
      const { texts, items, events } = await decrypted(harOf(format), 100)
      expect(texts).toEqual([TEXTS[0], TEXTS[1], TEXTS[0]])
      expect(items.map(({ origin, channel }) => [origin, channel])).toEqual([
        [undefined, 'orders:eu'],
        ['sent', 'orders:eu'],
        ['history', 'orders:eu'],
      ])
      const states = (channel) =>
        events.filter((event) => event.change && event.channel === channel).map(({ change }) => change.current)
      expect(states(undefined)).toEqual(['connecting', 'connected', 'disconnected', 'connecting', 'connected'])
      expect(states('orders:eu')).toEqual(['attaching', 'attached', 'attaching', 'attached'])
      expect(events.filter(({ marker }) => marker)).toMatchObject([
        { marker: { type: 'attached' } },
        { marker: { type: 'gap', from: 1_790_000_004_000 } },
      ])
      expect(SECRETS.filter((secret) => JSON.stringify(events).includes(secret))).toEqual([])
    },
  )

  it('that is cut short gives the entries before the cut', async () => {
    const text = harOf('json')
    expect(await decrypted(text.slice(0, text.lastIndexOf('"content"')))).toMatchObject({
      texts: TEXTS,
      problems: [{ line: expect.any(Number) }],
    })
  })
})

it('a gzip file that is cut short gives what came before the cut', async () => {
  const packed = gzipSync(Array.from({ length: 30_000 }, (_, n) => JSON.stringify({ data: String(n * n) })).join('\n'))
  const { items, problems } = await read(packed.subarray(0, packed.length - 2000))
  expect(items.length).toBeGreaterThan(10_000)
  expect(problems.at(-1).message).toContain('gzip')
})

it('wrapping without end is refused', async () => {
  const nested = Array.from({ length: 7 }).reduce((inner) => gzipSync(inner), '{"data":"a"}')
  await expect(read(nested)).rejects.toThrow('wrapped more than 5 times')
})
