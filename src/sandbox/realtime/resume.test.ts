import { describe, expect, it } from 'vitest'
import { Action, Flag } from '../../shared/protocol.ts'
import { dataOf, FORMATS, numbered, numbers, setUp, stopClock, watch } from '../testing/harness.ts'

describe.each(FORMATS)('resuming over %s', (format) => {
  it('keeps the connection and delivers what was missed', async () => {
    const { sandbox, connected, rest } = await setUp(format)
    const client = await connected()
    const { id } = client.connection
    const channel = client.channels.get('orders')
    const { inbox } = await watch(channel)

    sandbox.faults.dropSockets()
    const [reattached] = await Promise.all([
      channel.once('attached'),
      rest().channels.get('orders').publish(numbered(150)),
    ])
    expect(reattached.resumed).toBe(true)
    expect(client.connection.id).toBe(id)
    expect(dataOf(await inbox.take(150))).toEqual(numbers(150))
  })

  it('delivers each message once and in order when both ends drop in mid-flow', async () => {
    const { sandbox, connected } = await setUp(format)
    const [publisher, subscriber] = await Promise.all([connected(), connected()])
    const { inbox } = await watch(subscriber.channels.get('orders'))
    const channel = publisher.channels.get('orders')

    const publishes = numbered(3000).map((message) => channel.publish(message))
    const received = await inbox.take(1)
    sandbox.faults.dropSockets()
    const serials = (await Promise.all(publishes)).flatMap((result) => result.serials)
    await channel.publish('end', '3000')
    received.push(...(await inbox.takeThrough((message) => message.name === 'end')))

    expect(dataOf(received)).toEqual(numbers(3001))
    expect(received.slice(0, -1).map((message) => message.serial)).toEqual(serials)
  })

  it('lets a new client recover a connection with its backlog, and publish on it', async () => {
    const { realtime, connected } = await setUp(format)
    const first = await connected()
    const { id } = first.connection
    await first.channels.get('orders').attach()
    const recover = first.connection.createRecoveryKey()!
    await first.channels.get('orders').publish('note', 'missed')
    first.connection.once('disconnected', () => first.close())

    const second = realtime({ recover })
    const { inbox, attached } = await watch(second.channels.get('orders'))
    await second.channels.get('orders').publish('note', 'new')
    expect(second.connection.id).toBe(id)
    expect(attached).toMatchObject({ resumed: true, hasBacklog: true })
    expect(dataOf(await inbox.take(2))).toEqual(['missed', 'new'])
  })

  it('gives a recovered connection a new key, so that its predecessor cannot take it back', async () => {
    const { raw } = await setUp(format)
    const first = await raw()
    const second = await raw({ recover: first.connectionKey })
    expect(second.greeting.connectionId).toBe(first.greeting.connectionId)
    expect((await raw({ resume: first.connectionKey })).greeting.error?.code).toBe(80008)
    expect((await raw({ resume: second.connectionKey })).greeting.connectionId).toBe(first.greeting.connectionId)
  })

  it('still owes a backlog to a client that drops right after ATTACHED', async () => {
    const { raw } = await setUp(format)
    const first = await raw()
    await first.publish('orders', 0, numbered(3))
    const { channelSerial } = await first.attach('orders', { params: { rewind: '2' } })

    const second = await raw({ resume: first.connectionKey })
    const { flags = 0 } = await second.attach('orders', { channelSerial })
    expect(flags & 0xff).toBe(Flag.RESUMED | Flag.HAS_BACKLOG)
    expect(dataOf((await second.frames.next()).messages!)).toEqual(['1', '2'])
    expect(await first.closed).toBe(1006)
  })

  it('answers a resent publish as before, without publishing it again', async () => {
    const { raw, rest } = await setUp(format, { maxReceiptSerials: 3 })
    const publishes = [numbered(2), [{ data: 5 }], numbered(2, 2)]
    const first = await raw()
    const answers = []
    for (const [msgSerial, messages] of publishes.entries()) answers.push(await first.publish('a', msgSerial, messages))

    const second = await raw({ resume: first.connectionKey })
    const forgotten = { ...answers[0], res: [{ serials: [null, null] }] }
    expect(await second.publish('a', 0, publishes[0])).toEqual(forgotten)
    expect(await second.publish('a', 1, publishes[1])).toEqual({ ...answers[1], action: Action.NACK })
    expect(await second.publish('a', 2, publishes[2])).toEqual({ ...answers[2], action: Action.ACK })
    expect(dataOf((await rest().channels.get('a').history({ direction: 'forwards' })).items)).toEqual(numbers(4))
  })

  it('says when messages have expired, and starts from the oldest that is left', async () => {
    const clock = stopClock()
    const { raw } = await setUp(format)
    const publisher = await raw()
    const { channelSerial } = await (await raw()).attach('orders')
    await publisher.publish('orders', 0, [{ data: 'expired' }])
    clock.advance(120_000)
    await publisher.publish('orders', 1, [{ data: 'kept' }])

    const client = await raw()
    const { flags = 0, error } = await client.attach('orders', { channelSerial })
    expect([flags & 0xff, error?.code]).toEqual([Flag.HAS_BACKLOG, 90003])
    expect(dataOf((await client.frames.next()).messages!)).toEqual(['kept'])
  })

  it('keeps continuity if only messages already seen have expired', async () => {
    const clock = stopClock()
    const { raw } = await setUp(format)
    const first = await raw()
    await first.attach('orders')
    const { channelSerial } = await first.publish('orders', 0, [{}])
    clock.advance(600_000)
    const { flags = 0, error } = await (await raw()).attach('orders', { channelSerial })
    expect([flags & 0xff, error]).toEqual([Flag.RESUMED, undefined])
  })

  it('keeps continuity if only messages that were not for this client have expired', async () => {
    const clock = stopClock()
    const { raw } = await setUp(format)
    const first = await raw({ echo: 'false' })
    const { channelSerial } = await first.attach('orders')
    await first.publish('orders', 0, [{}])
    clock.advance(600_000)
    const { flags = 0, error } = await (await raw({ resume: first.connectionKey })).attach('orders', { channelSerial })
    expect([flags & 0xff, error]).toEqual([Flag.RESUMED, undefined])
  })

  it("does not resume from another channel's serial", async () => {
    const client = await (await setUp(format)).raw()
    const { channelSerial } = await client.attach('orders')
    expect((await client.attach('payments', { channelSerial })).error?.code).toBe(90003)
  })

  it('opens a new connection, and says why, if the old one cannot be had', async () => {
    const clock = stopClock()
    const { sandbox, raw } = await setUp(format)
    const old = await raw({ clientId: 'till-3' })
    const resume = old.connectionKey
    const impostor = await raw({ resume, clientId: 'till-1' })
    const malformed = await raw({ resume: 'nonsense' })
    sandbox.faults.dropSockets()
    await old.closed
    // A round trip, by the end of which the server has seen the drop too.
    await raw()
    clock.advance(120_000)
    const late = await raw({ resume, clientId: 'till-3' })

    const greetings = [impostor, malformed, late].map((client) => client.greeting)
    expect(greetings).toMatchObject(
      [80011, 80018, 80008].map((code) => ({ action: Action.CONNECTED, error: { code } })),
    )
    expect(greetings.map((greeting) => greeting.connectionId)).not.toContain(old.greeting.connectionId)
  })
})
