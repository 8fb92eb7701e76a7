import { describe, expect, it } from 'vitest'
import { Action } from '../../shared/protocol.ts'
import { ACCOUNT_LIMITS } from '../limits.ts'
import { dataOf, FORMATS, numbered, numbers, setUp, stopClock, watch } from '../testing/harness.ts'

describe.each(FORMATS)('publishing over %s', (format) => {
  it('takes an id once in two minutes on each channel, by REST or realtime', async () => {
    const clock = stopClock()
    const { realtime, rest } = await setUp(format)
    const channel = realtime().channels.get('persisted:a')
    const pair = (data: string) => [0, 1].map((index) => ({ id: `base:${index}`, data }))
    const first = await channel.publish(pair('first'))
    expect((await rest().channels.get('persisted:a').publish(pair('repeat'))).serials).toEqual(first.serials)
    expect((await rest().channels.get('b').publish(pair('elsewhere'))).serials).not.toEqual(first.serials)
    clock.advance(120_000)
    await channel.publish(pair('later'))
    expect(dataOf((await channel.history()).items)).toEqual(['later', 'later', 'first', 'first'])
  })

  it.each([[['a', 'b']], [['a:0', 'b:1']], [['a:1', 'a:2']], [['a:0', undefined]]])(
    'refuses the ids %o together',
    async (ids) => {
      const channel = (await setUp(format)).realtime().channels.get('a')
      await expect(channel.publish(ids.map((id) => ({ id })))).rejects.toMatchObject({ code: 40031 })
    },
  )

  it('speaks for a connection, given its key and its clientId', async () => {
    const { connected, rest } = await setUp(format)
    const client = await connected({ clientId: 'till-3' })
    const { inbox } = await watch(client.channels.get('a'))
    const connectionKey = client.connection.key
    const publish = (message: object) => rest().channels.get('a').publish(message)

    await expect(publish({ connectionKey: 'stolen' })).rejects.toMatchObject({ code: 40006 })
    await expect(publish({ connectionKey })).rejects.toMatchObject({ code: 40012 })
    await expect((await connected()).channels.get('a').publish({ connectionKey })).rejects.toMatchObject({
      code: 40006,
    })
    await publish({ connectionKey, clientId: 'till-3' })
    const message = await inbox.next()
    expect(message).toMatchObject({ connectionId: client.connection.id, clientId: 'till-3' })
    expect(JSON.stringify(message)).not.toContain(connectionKey)
  })

  it('reports on each channel of a batch', async () => {
    const { sandbox, rest } = await setUp(format)
    const client = rest({ key: sandbox.addKey({ 'open:*': ['*'] }) })
    expect(await client.batchPublish({ channels: ['open:a', 'shut', 'open:b'], messages: numbered(2) })).toMatchObject({
      successCount: 2,
      failureCount: 1,
      results: [
        { channel: 'open:a', serials: { length: 2 } },
        { error: { code: 40160 } },
        { messageId: expect.any(String) },
      ],
    })
    expect(dataOf((await client.channels.get('open:b').history()).items)).toEqual(['1', '0'])
    await expect(client.batchPublish({ channels: numbers(101), messages: [{}] })).rejects.toMatchObject({ code: 90010 })
  })
})

describe.each(FORMATS)("an account's limits over %s", (format) => {
  it('hold a connection and a channel to 50 publishes a second', async () => {
    const clock = stopClock()
    const { raw } = await setUp(format, ACCOUNT_LIMITS)
    const [first, second] = await Promise.all([raw(), raw()])
    for (let serial = 0; serial < 50; serial++) expect((await first.publish('a', serial, [{}])).error).toBeUndefined()
    expect((await first.publish('b', 50, [{}])).error?.code).toBe(42911)
    expect((await second.publish('a', 0, [{}])).error?.code).toBe(42913)
    clock.advance(20)
    expect((await first.publish('a', 51, [{}])).error).toBeUndefined()
  })

  it('hold a connection to 200 channels, and a channel to 200 members', async () => {
    const client = await (await setUp(format, ACCOUNT_LIMITS)).raw()
    for (const name of numbers(200)) expect((await client.attach(name)).error).toBeUndefined()
    expect((await client.attach('another')).error?.code).toBe(90010)

    const enter = (msgSerial: number, clientIds: string[]) => {
      const presence = clientIds.map((clientId) => ({ action: 2, clientId }))
      return client.ask({ action: Action.PRESENCE, channel: 'a', msgSerial, presence })
    }
    expect((await enter(0, numbers(200))).error).toBeUndefined()
    expect((await enter(1, ['0'])).error).toBeUndefined()
    expect((await enter(2, ['another'])).error?.code).toBe(91003)
  })
})
