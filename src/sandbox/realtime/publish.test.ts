import type * as Ably from 'ably'
import { describe, expect, it } from 'vitest'
import { Action } from '../../shared/protocol.ts'
import { dataOf, FORMATS, numbered, numbers, setUp, watch } from '../testing/harness.ts'
import { RawClient } from '../testing/raw-client.ts'

describe.each(FORMATS)('publishing over %s', (format) => {
  it('delivers a message with its identity, and acknowledges its serial', async () => {
    const { connected } = await setUp(format)
    const [publisher, subscriber] = await Promise.all([connected({ clientId: 'till-3' }), connected()])
    const { inbox } = await watch(subscriber.channels.get('orders'))
    const extras = { headers: { region: 'eu', attempt: 2 } }

    const { serials } = await publisher.channels.get('orders').publish({ name: 'paid', data: { total: 12 }, extras })
    expect(await inbox.next()).toMatchObject({
      id: `${publisher.connection.id}:0:0`,
      connectionId: publisher.connection.id,
      clientId: 'till-3',
      action: 'message.create',
      serial: serials[0],
      timestamp: expect.any(Number),
      name: 'paid',
      data: { total: 12 },
      extras,
    })
  })

  it('keeps the order of many publishes, with serials that sort the same way', async () => {
    const { realtime } = await setUp(format)
    const channel = realtime().channels.get('orders')
    const { inbox } = await watch(channel)
    const results = await Promise.all(numbers(200).map((_, index) => channel.publish(numbered(3, index * 3))))

    const received = await inbox.take(600)
    const serials = results.flatMap((result) => result.serials)
    expect(dataOf(received)).toEqual(numbers(600))
    expect(received.map((message) => message.serial)).toEqual(serials)
    expect([...new Set(serials)].sort()).toEqual(serials)
  })

  it('leaves out of a message what it inherits from its frame', async () => {
    const { raw } = await setUp(format)
    const client = await raw()
    const { connectionId } = client.greeting
    await client.attach('orders')
    const frame = await client.publish('orders', 0, [{ data: 'a', size: 1, timestamp: 5 }])

    expect(frame).toMatchObject({ id: `${connectionId}:0`, connectionId, timestamp: expect.any(Number) })
    expect(frame.messages).toEqual([{ action: 0, serial: expect.any(String), data: 'a' }])
    await client.frames.next()
    const { messages } = await client.publish('orders', 1, [{ id: 'own' }])
    expect(messages).toEqual([{ action: 0, serial: expect.any(String), id: 'own' }])
  })

  it('does not echo to a connection that turned echo off', async () => {
    const { realtime } = await setUp(format)
    const quiet = realtime({ echoMessages: false }).channels.get('orders')
    const other = realtime().channels.get('orders')
    const [own, others] = await Promise.all([watch(quiet), watch(other)])
    await quiet.publish('note', 'from quiet')
    await other.publish('note', 'from other')

    expect((await own.inbox.next()).data).toBe('from other')
    expect(dataOf(await others.inbox.take(2))).toEqual(['from quiet', 'from other'])
  })

  it('keeps channels apart', async () => {
    const { realtime } = await setUp(format)
    const { channels } = realtime()
    const { inbox } = await watch(channels.get('orders'))
    await channels.get('orders:eu').publish('note', 'elsewhere')
    await channels.get('orders').publish('note', 'here')
    expect((await inbox.next()).data).toBe('here')
  })

  it('refuses a publish over the size limit, and carries on', async () => {
    const { realtime } = await setUp(format)
    // Until CONNECTED tells it better, the SDK goes by its own limit and queues these.
    const client = realtime({ maxMessageSize: 1_000_000, autoConnect: false })
    const channel = client.channels.get('orders')
    const results = Promise.allSettled([
      channel.publish([{ data: Buffer.alloc(65_536) }, { data: 'x' }]),
      channel.publish([{ data: Buffer.alloc(65_536) }]),
    ])
    client.connect()

    expect(await results).toMatchObject([{ reason: { code: 40009, statusCode: 413 } }, { status: 'fulfilled' }])
    expect((await channel.history()).items).toHaveLength(1)
  })

  it('lets only an unidentified client choose a clientId', async () => {
    const { raw, rest } = await setUp(format)
    const messages = [{ data: 'first' }, { clientId: 'till-1' }]
    const refused = await (await raw({ clientId: 'till-3' })).publish('orders', 0, messages)
    expect(refused).toMatchObject({ action: Action.NACK, error: { code: 40012 } })

    await (await raw()).publish('orders', 0, messages)
    const { items } = await rest().channels.get('orders').history()
    expect(items.map((message) => message.clientId)).toEqual(['till-1', undefined])
  })

  it.each([
    ['no messages', 'orders', [], 40013],
    ['a number as data', 'orders', [{ data: 5 }], 40013],
    ['a name that is not text', 'orders', [{ name: 5 }], 40013],
    ['extras nested too deeply', 'orders', [{ extras: JSON.parse(`${'{"a":'.repeat(80)}1${'}'.repeat(80)}`) }], 40013],
    ['an update', 'orders', [{ action: 1, serial: 's' }], 93002],
    ['an invalid channel name', ':orders', [{}], 40010],
  ])('answers %s with a NACK and stays connected', async (_, channel, messages, code) => {
    const client = await (await setUp(format)).raw()
    const nack = { action: Action.NACK, msgSerial: 0, count: 1, error: { code } }
    expect(await client.publish(channel, 0, messages)).toMatchObject(nack)
    expect(await client.publish('orders', 1, [{}])).toMatchObject({ action: Action.ACK, msgSerial: 1, count: 1 })
  })

  it('says that it has no LiveObjects', async () => {
    const client = await (await setUp(format)).raw()
    const answer = await client.ask({ action: Action.OBJECT, channel: 'orders', msgSerial: 0 })
    expect(answer).toMatchObject({ action: Action.NACK, error: { code: 40000 } })
  })
})

describe.each(FORMATS.flatMap((from) => FORMATS.map((to) => [from, to] as const)))('from %s to %s', (from, to) => {
  const receiving = { useBinaryProtocol: to === 'msgpack' }

  it.each([
    ['in the clear', {}],
    ['encrypted', { cipher: { key: Buffer.alloc(32, 7) } }],
  ])('every type of payload arrives %s, live and in history', async (_, options: Ably.ChannelOptions) => {
    const { realtime, rest } = await setUp(from)
    const payloads = ['naïve ☃ 🚚', `\uFEFF${'a,b\n'.repeat(100)}`, Buffer.from([0, 255, 128]), { a: [1, null] }, [2]]
    const messages = () => payloads.map((data) => ({ data }))
    const channel = realtime(receiving).channels.get('orders', options)
    const { inbox } = await watch(channel)
    await realtime().channels.get('orders', options).publish(messages())
    await rest().channels.get('orders', options).publish(messages())

    expect(dataOf(await inbox.take(10))).toEqual([...payloads, ...payloads])
    expect(dataOf((await channel.history({ direction: 'forwards' })).items)).toEqual([...payloads, ...payloads])
  })

  it('bytes are base64 only on JSON, and text is not touched', async () => {
    const { sandbox, realtime } = await setUp(from)
    const subscriber = await RawClient.connect(sandbox, to, {})
    await subscriber.attach('orders')
    const exact = { data: '{ "total": 127.0, "id": 9007199254740993 }', encoding: 'json' }
    const damaged = { data: 'not base64!', encoding: 'utf-8/base64' }
    const bytes = { data: Buffer.from([1, 2, 3]), encoding: 'custom' }
    await realtime().channels.get('orders').publish([exact, damaged, bytes])

    const transcoded = to === 'json' ? { data: 'AQID', encoding: 'custom/base64' } : bytes
    expect((await subscriber.frames.next()).messages).toMatchObject([exact, damaged, transcoded])
  })
})
