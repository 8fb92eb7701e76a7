import { describe, expect, it } from 'vitest'
import { FORMATS, setUp, watch } from '../testing/harness.ts'

describe.each(FORMATS)('discovery over %s', (format) => {
  it('lists active channels by prefix, in pages, as names or details', async () => {
    const { realtime, rest } = await setUp(format)
    const { channels } = realtime()
    for (const name of ['orders:us', 'logs', 'orders:a,b', '[meta]log', 'orders:eu']) await channels.get(name).attach()
    const list = (params: object) => rest().request('get', '/channels', 6, params)

    const first = await list({ prefix: 'orders:', limit: 2 })
    expect([first.items, (await first.next())!.items]).toEqual([['orders:a,b', 'orders:eu'], ['orders:us']])
    expect((await list({})).items).toHaveLength(4)
    expect((await list({ prefix: 'l', by: 'value' })).items).toMatchObject([
      { channelId: 'logs', status: { isActive: true } },
    ])
    expect((await list({ limit: 1001 })).errorCode).toBe(40003)
  })

  it('counts occupancy by mode', async () => {
    const { realtime, rest } = await setUp(format)
    await realtime({ clientId: 'a' }).channels.get('orders').presence.enter()
    await realtime()
      .channels.get('orders', { modes: ['SUBSCRIBE'] })
      .attach()
    expect((await rest().channels.get('orders').status()).status.occupancy.metrics).toEqual({
      connections: 2,
      publishers: 1,
      subscribers: 2,
      presenceConnections: 1,
      presenceMembers: 1,
      presenceSubscribers: 1,
      objectPublishers: 0,
      objectSubscribers: 0,
    })
  })

  it('reports occupancy on the channel as it changes, and keeps that out of history', async () => {
    const { realtime } = await setUp(format)
    const channel = realtime().channels.get('orders', { params: { occupancy: 'metrics.subscribers' } })
    const { inbox } = await watch(channel)
    const report = (subscribers: number) => ({
      name: '[meta]occupancy',
      action: 'meta',
      data: { metrics: { subscribers } },
    })
    expect(await inbox.next()).toMatchObject(report(1))
    const other = realtime()
    await other.channels.get('orders').attach()
    expect(await inbox.next()).toMatchObject(report(2))
    other.close()
    expect((await inbox.next()).data).toEqual(report(1).data)
    expect((await channel.history()).items).toEqual([])
  })

  it("tells of a channel's life, after which it is not listed but has its history", async () => {
    const { realtime, rest } = await setUp(format, { channelIdleTime: 5 })
    const { inbox } = await watch(realtime().channels.get('[meta]channel.lifecycle'))
    await rest().channels.get('orders').publish({})
    expect((await inbox.take(4)).map(({ name, data }) => [name, data.channelId, data.status.isActive])).toEqual([
      ['channel.opened', 'orders', true],
      ['channel.region.active', 'orders', true],
      ['channel.region.inactive', 'orders', false],
      ['channel.closed', 'orders', false],
    ])
    expect((await rest().channels.get('orders').history()).items).toHaveLength(1)
    expect((await rest().request('get', '/channels', 6)).items).toEqual([])
  })

  it("tells of a connection's life, and logs a lost socket", async () => {
    const { sandbox, realtime, connected } = await setUp(format)
    const { channels } = realtime()
    const [lifecycle, log] = await Promise.all([
      watch(channels.get('[meta]connection.lifecycle')),
      watch(channels.get('[meta]log')),
    ])
    const { connection } = await connected({ clientId: 'till-3' })
    const data = { connectionId: connection.id, clientId: 'till-3' }
    sandbox.faults.dropSockets('till-3')
    await connection.once('connected')
    connection.close()

    expect(await lifecycle.inbox.take(2)).toMatchObject([
      { name: 'connection.opened', data },
      { name: 'connection.closed', data },
    ])
    expect((await log.inbox.next()).data).toMatchObject({ connectionId: data.connectionId, error: { code: 80003 } })
    await expect(channels.get('[meta]log').publish({})).rejects.toMatchObject({ code: 40160 })
  })
})
