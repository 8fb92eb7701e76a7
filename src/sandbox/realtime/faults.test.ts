import type * as Ably from 'ably'
import { describe, expect, it } from 'vitest'
import type { Limits } from '../limits.ts'
import { dataOf, FORMATS, numbered, numbers, setUp, watch } from '../testing/harness.ts'

describe.each(FORMATS)('faults over %s', (format) => {
  /** A victim and a bystander, both with tokens and both attached to `orders`. */
  async function setUpPair(limits: Partial<Limits> = {}) {
    const { sandbox, connected } = await setUp(format, limits)
    const options = { useTokenAuth: true, disconnectedRetryTimeout: 10, suspendedRetryTimeout: 10 }
    const [victim, bystander] = await Promise.all([connected({ ...options, clientId: 'victim' }), connected(options)])
    const [channel, publisher] = [victim.channels.get('orders'), bystander.channels.get('orders')]
    const [{ inbox }] = await Promise.all([watch(channel), publisher.attach()])
    const disturbances: unknown[] = []
    bystander.connection.on((change) => disturbances.push(change))
    publisher.on((change) => disturbances.push(change))
    return { faults: sandbox.faults, connection: victim.connection, channel, inbox, publisher, disturbances }
  }

  it('lose and repeat nothing of 10,000 messages across 20 drops', async () => {
    const { faults, connection, channel, inbox, publisher, disturbances } = await setUpPair()
    // Left to itself, the SDK reconnects at most once a second.
    connection.on('disconnected', () => setImmediate(() => connection.connect()))
    const received: Ably.InboundMessage[] = []
    for (let round = 0; round < 20; round++) {
      const publishes = numbers(50).map((_, index) => publisher.publish(numbered(10, round * 500 + index * 10)))
      received.push(await inbox.next())
      faults.dropSockets('victim')
      await Promise.all([channel.once('attached'), ...publishes])
      received.push(...(await inbox.take(499)))
    }
    expect(dataOf(received)).toEqual(numbers(10_000))
    expect(disturbances).toEqual([])
  })

  it('refuse a resume, leaving what was missed to history', async () => {
    const { faults, connection, channel, inbox, publisher } = await setUpPair()
    const { id } = connection
    faults.goDark('victim')
    faults.refuseResume('victim')
    await publisher.publish('note', 'missed')
    faults.comeBack()
    const [connected, attached] = await Promise.all([connection.once('connected'), channel.once('attached')])
    await publisher.publish('note', 'live')

    expect([connected.reason?.code, attached.reason?.code, attached.resumed]).toEqual([80008, 90003, false])
    expect(connection.id).not.toBe(id)
    expect((await inbox.next()).data).toBe('live')
    expect(dataOf((await channel.history({ untilAttach: true })).items)).toEqual(['missed'])
  })

  it('go dark until the client is suspended, and come back', async () => {
    const { faults, connection, channel, publisher, disturbances } = await setUpPair({ connectionStateTtl: 50 })
    const suspended = Promise.all([connection.once('suspended'), channel.once('suspended')])
    faults.goDark('victim')
    await publisher.publish('note', 'missed')
    await suspended
    faults.comeBack()
    expect((await channel.once('attached')).resumed).toBe(false)
    expect(disturbances).toEqual([])
  })

  it('expire a token, after which the client resumes with another', async () => {
    const { faults, connection, channel, disturbances } = await setUpPair()
    faults.expireTokens('victim')
    const [disconnected, attached] = await Promise.all([connection.once('disconnected'), channel.once('attached')])
    expect([disconnected.reason?.code, attached.resumed]).toEqual([40142, true])
    expect(disturbances).toEqual([])
  })

  it('ask for a new token', async () => {
    const { faults, connection } = await setUpPair()
    faults.requestReauth('victim')
    expect(await connection.once('update')).toMatchObject({ current: 'connected' })
  })

  it('fail a channel, which can be attached again', async () => {
    const { faults, channel, disturbances } = await setUpPair()
    faults.failChannel('orders', 'victim')
    expect((await channel.once('failed')).reason?.code).toBe(90000)
    expect(await channel.attach()).toMatchObject({ current: 'attached', resumed: false })
    expect(disturbances).toEqual([])
  })

  it('detach a channel, which attaches again and misses nothing', async () => {
    const { faults, channel, inbox, publisher } = await setUpPair()
    faults.detachChannel('orders', 'victim')
    const [attaching] = await Promise.all([channel.once('attaching'), publisher.publish('note', 'meanwhile')])
    expect(attaching.reason?.code).toBe(90000)
    expect((await inbox.next()).data).toBe('meanwhile')
  })
})
