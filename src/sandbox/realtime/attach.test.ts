import { describe, expect, it } from 'vitest'
import { Action, Flag } from '../../shared/protocol.ts'
import { dataOf, FORMATS, numbered, numbers, setUp, stopClock, watch } from '../testing/harness.ts'

describe.each(FORMATS)('attaching over %s', (format) => {
  it('grants the default modes and starts at the present', async () => {
    const channel = (await setUp(format)).realtime().channels.get('orders')
    await channel.publish('note', 'before')
    const { inbox, attached } = await watch(channel)
    await channel.publish('note', 'after')

    expect(attached).toMatchObject({ resumed: false, hasBacklog: false })
    expect(channel.modes).toEqual(['presence', 'publish', 'subscribe', 'presence_subscribe', 'annotation_publish'])
    expect((await inbox.next()).data).toBe('after')
  })

  it('returns the params that it recognises, and prefers their modes to the flags', async () => {
    const { channels } = (await setUp(format)).realtime()
    const channel = channels.get('orders', { modes: ['PUBLISH'], params: { modes: 'subscribe', colour: 'red' } })
    await channel.attach()
    expect(channel.params).toEqual({ modes: 'subscribe' })
    expect(channel.modes).toEqual(['subscribe'])
  })

  it('refuses a publish without the PUBLISH mode', async () => {
    const channel = (await setUp(format)).realtime().channels.get('orders', { modes: ['SUBSCRIBE'] })
    await channel.attach()
    await expect(channel.publish('note', 'x')).rejects.toMatchObject({ code: 40165 })
  })

  it('sends no messages without the SUBSCRIBE mode, or after a detach', async () => {
    const client = await (await setUp(format)).raw()
    await client.publish('a', 0, [{}])
    const attached = await client.attach('a', { flags: Flag.PUBLISH, params: { rewind: '1' } })
    expect(attached.flags).toBe(Flag.PUBLISH)
    await client.attach('b')
    expect(await client.ask({ action: Action.DETACH, channel: 'b' })).toEqual({ action: Action.DETACHED, channel: 'b' })

    // A message would come ahead of its ACK.
    expect((await client.publish('a', 1, [{}])).action).toBe(Action.ACK)
    expect((await client.publish('b', 2, [{}])).action).toBe(Action.ACK)
  })

  it('changes options in mid-stream without a gap or a repeat', async () => {
    const channel = (await setUp(format)).realtime().channels.get('orders')
    const { inbox } = await watch(channel)
    const inFlight = numbered(20).map((message) => channel.publish(message))
    await inFlight[0]
    await channel.setOptions({ modes: ['PUBLISH', 'SUBSCRIBE'], params: { rewind: '5' } })
    await channel.publish(numbered(1, 20))

    expect(channel.modes).toEqual(['publish', 'subscribe'])
    expect(dataOf(await inbox.take(21))).toEqual(numbers(21))
  })

  it.each(['', ':orders', '[meta]nothing', '[queue]orders', 'two\nlines', 'x'.repeat(2049)])(
    'fails invalid name %#, alone',
    async (name) => {
      const client = await (await setUp(format)).connected()
      await expect(client.channels.get(name).attach()).rejects.toMatchObject({ code: 40010 })
      expect(client.connection.state).toBe('connected')
    },
  )
})

describe.each(FORMATS)('rewind over %s', (format) => {
  /** Publishes `count` messages, seven at a time, then attaches and returns what came ahead of a live message. */
  async function rewind(count: number, params: Record<string, string>) {
    const channel = (await setUp(format)).realtime().channels.get('orders', { params })
    for (let sent = 0; sent < count; sent += 7) await channel.publish(numbered(Math.min(7, count - sent), sent))
    const { inbox, attached } = await watch(channel)
    await channel.publish('live', 'live')
    const backlog = (await inbox.takeThrough((message) => message.name === 'live')).slice(0, -1)
    return { channel, attached, backlog }
  }

  it('goes back by a count, even into the middle of a publish', async () => {
    const { channel, attached, backlog } = await rewind(14, { rewind: '9' })
    expect(attached).toMatchObject({ hasBacklog: true, resumed: false })
    expect(attached.reason).toBeUndefined()
    expect(dataOf(backlog)).toEqual(numbers(9, 5))

    const { items } = await channel.history({ direction: 'forwards' })
    expect(backlog.map((message) => message.id)).toEqual(items.slice(5, 14).map((message) => message.id))
  })

  it('joins untilAttach history without a gap or a repeat', async () => {
    const { channel, backlog } = await rewind(14, { rewind: '4' })
    const { items } = await channel.history({ untilAttach: true })
    expect(dataOf([...items.reverse(), ...backlog])).toEqual(numbers(14))
  })

  it.each([
    [0, { rewind: '5' }, 0],
    [3, { rewind: '0' }, 0],
    [3, { rewind: '500' }, 3],
    [120, { rewind: '100' }, 100],
    [120, { rewind: '2m', rewindLimit: '10' }, 10],
  ])('of %i messages with %o sends %i, and no error', async (count, params, expected) => {
    const { attached, backlog } = await rewind(count, params)
    expect(dataOf(backlog)).toEqual(numbers(expected, count - expected))
    expect(attached.hasBacklog).toBe(expected > 0)
    expect(attached.reason).toBeUndefined()
  })

  it.each(['101', '1m'])('of %s stops at the newest 100, and says so', async (value) => {
    const { attached, backlog } = await rewind(120, { rewind: value })
    expect(dataOf(backlog)).toEqual(numbers(100, 20))
    expect(attached.reason?.code).toBe(90004)
  })

  it.each([
    ['10s', '3'],
    ['1m', '2'],
    ['60m', '1'],
  ])('of %s starts at message %s', async (value, first) => {
    const clock = stopClock()
    const channel = (await setUp(format)).realtime().channels.get('orders', { params: { rewind: value } })
    // By the end these are 150, 100, 50 and 10 seconds old.
    for (const [index, seconds] of [50, 50, 40, 10].entries()) {
      await channel.publish(numbered(1, index))
      clock.advance(seconds * 1000)
    }
    expect((await (await watch(channel)).inbox.next()).data).toBe(first)
  })

  it.each(['soon', '5h', '-1', '1.5', ''])('of "%s" fails the attach', async (value) => {
    const channel = (await setUp(format)).realtime().channels.get('orders', { params: { rewind: value } })
    await expect(channel.attach()).rejects.toMatchObject({ code: 40003, message: expect.stringContaining('rewind') })
    expect(channel.state).toBe('failed')
  })

  it('applies again after a detach, but not to a reattachment', async () => {
    const { sandbox, realtime } = await setUp(format)
    const channel = realtime().channels.get('orders', { params: { rewind: '1' } })
    await channel.publish('note', 'old')
    const { inbox } = await watch(channel)
    await inbox.next()

    sandbox.faults.dropSockets()
    expect(await channel.once('attached')).toMatchObject({ resumed: true, hasBacklog: false })
    await channel.publish('note', 'new')
    expect((await inbox.next()).data).toBe('new')

    await channel.detach()
    expect(await channel.attach()).toMatchObject({ resumed: false, hasBacklog: true })
  })

  it('does not apply to an attach flagged as a resume', async () => {
    const client = await (await setUp(format)).raw()
    await client.publish('orders', 0, [{}])
    const { flags = 0 } = await client.attach('orders', { flags: Flag.ATTACH_RESUME, params: { rewind: 1 } })
    expect(flags & (Flag.HAS_BACKLOG | Flag.SUBSCRIBE)).toBe(Flag.SUBSCRIBE)
  })
})
