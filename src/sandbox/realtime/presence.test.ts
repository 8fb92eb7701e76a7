import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Action, Flag } from '../../shared/protocol.ts'
import { FORMATS, numbers, setUp, stopClock, watchPresence } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { parsePresenceDrafts, PresenceAction } from '../wire/presence.ts'

const brief = (events: { action: string; data: unknown }[]) => events.map(({ action, data }) => `${action} ${data}`)

const enter = (msgSerial: number, ...members: object[]) => ({
  action: Action.PRESENCE,
  channel: 'orders',
  msgSerial,
  presence: members.map((member) => ({ action: PresenceAction.ENTER, ...member })),
})

describe.each(FORMATS)('presence over %s', (format) => {
  it('tells of entering, updating and leaving, live and in history, whatever the echo', async () => {
    const options = { params: { echo: 'false' } }
    const channel = (await setUp(format))
      .realtime({ clientId: 'till-3', echoMessages: false })
      .channels.get('orders', options)
    const events = await watchPresence(channel)
    await channel.presence.leave('nobody')
    await channel.presence.update('a')
    await channel.presence.enter('b')
    await channel.presence.leave()

    const expected = ['enter a', 'update b', 'leave b']
    expect(brief(await events.take(3))).toEqual(expected)
    const first = await channel.presence.history({ direction: 'forwards', limit: 2 })
    expect(brief([...first.items, ...(await first.next())!.items])).toEqual(expected)
    expect((await channel.history()).items).toEqual([])
  })

  it('has a member for each connection of a clientId', async () => {
    const { connected, rest } = await setUp(format)
    const clients = await Promise.all(['till-3', 'till-3', 'till-1'].map((clientId) => connected({ clientId })))
    for (const client of clients) await client.channels.get('orders').presence.enter()
    const { presence } = rest().channels.get('orders')

    expect(await (await connected()).channels.get('orders').presence.get()).toHaveLength(3)
    expect((await presence.get({ clientId: 'till-3' })).items).toMatchObject([
      { action: 'present' },
      { action: 'present' },
    ])
    expect((await presence.get({ connectionId: clients[2]!.connection.id })).items).toMatchObject([
      { clientId: 'till-1' },
    ])
    const page = await presence.get({ limit: 2 })
    expect([page.items.length, (await page.next())!.items.length]).toEqual([2, 1])
    expect(await rest().batchPresence(['orders', ':bad'])).toMatchObject({
      results: [{ presence: { length: 3 } }, { error: { code: 40010 } }],
    })
  })

  it('synchronises many members in pages', async () => {
    const { raw, realtime } = await setUp(format)
    await (await raw()).ask(enter(0, ...numbers(250).map((clientId) => ({ clientId }))))
    const client = await raw()
    expect((await client.attach('orders')).flags! & Flag.HAS_PRESENCE).toBe(Flag.HAS_PRESENCE)
    const pages = await client.frames.take(3)
    expect(pages.map(({ presence }) => presence!.length)).toEqual([100, 100, 50])
    expect(pages.map(({ channelSerial }) => channelSerial!.endsWith(':'))).toEqual([false, false, true])
    expect(await realtime().channels.get('orders').presence.get()).toHaveLength(250)
  })

  it.each(['closes', 'detaches', 'stays away'])('makes the leave of a client that %s', async (how) => {
    const { sandbox, realtime } = await setUp(format, { remainPresentFor: 5 })
    const events = await watchPresence(realtime().channels.get('orders'))
    const client = realtime({ clientId: 'till-3' })
    await client.channels.get('orders').presence.enter('last words')
    const connectionId = client.connection.id!
    if (how === 'closes') client.close()
    else if (how === 'detaches') await client.channels.get('orders').detach()
    else sandbox.faults.goDark('till-3')

    const [, leave] = await events.take(2)
    expect(leave).toMatchObject({ action: 'leave', clientId: 'till-3', connectionId, data: 'last words' })
    expect(leave!.id).not.toContain(connectionId)
  })

  it('lets a client choose how long it remains', async () => {
    const { sandbox, realtime } = await setUp(format, { remainPresentFor: 100_000 })
    const events = await watchPresence(realtime().channels.get('orders'))
    await realtime({ clientId: 'slow' }).channels.get('orders').presence.enter()
    await realtime({ clientId: 'quick', transportParams: { remainPresentFor: 1000 } })
      .channels.get('orders')
      .presence.enter()
    sandbox.faults.goDark('slow')
    sandbox.faults.goDark('quick')
    expect((await events.take(3))[2]).toMatchObject({ action: 'leave', clientId: 'quick' })
  })

  it('shows nothing of a short drop, and enters again after a failed resume', async () => {
    const { sandbox, realtime } = await setUp(format)
    const events = await watchPresence(realtime().channels.get('orders'))
    const channel = realtime({ clientId: 'till-3' }).channels.get('orders')
    await channel.presence.enter('a')
    sandbox.faults.dropSockets('till-3')
    await channel.once('attached')
    await channel.presence.update('b')
    sandbox.faults.refuseResume('till-3')
    expect(brief(await events.take(4))).toEqual(['enter a', 'update b', 'leave b', 'enter b'])
  })

  it('replays to a resumed subscriber what it missed, but keeps presence out of a rewind', async () => {
    const { raw } = await setUp(format)
    const publisher = await raw()
    const { channelSerial } = await (await raw()).attach('orders')
    await publisher.publish('orders', 0, [{}])
    await publisher.ask(enter(1, { clientId: 'a' }))

    const actionsAfter = async (fields: object, count: number) => {
      const client = await raw()
      await client.attach('orders', fields)
      return (await client.frames.take(count)).map(({ action }) => action)
    }
    expect(await actionsAfter({ channelSerial }, 3)).toEqual([Action.MESSAGE, Action.PRESENCE, Action.SYNC])
    expect(await actionsAfter({ params: { rewind: '5' } }, 2)).toEqual([Action.MESSAGE, Action.SYNC])
  })

  it('shows a client without PRESENCE_SUBSCRIBE only its own members', async () => {
    const { raw } = await setUp(format)
    const client = await raw()
    await client.attach('orders', { flags: Flag.PRESENCE })
    await (await raw()).ask(enter(0, { clientId: 'other' }))
    expect((await client.ask(enter(0, { clientId: 'own' }))).presence).toMatchObject([{ clientId: 'own' }])
  })

  it('outlasts its history', async () => {
    const clock = stopClock()
    const { raw, rest } = await setUp(format)
    await (await raw()).ask(enter(0, { clientId: 'a' }))
    clock.advance(120_000)
    const { presence } = rest().channels.get('orders')
    expect([(await presence.get()).items.length, (await presence.history()).items.length]).toEqual([1, 0])
  })

  it('needs a clientId, and room, which a leave gives back', async () => {
    const client = await (await setUp(format, { maxPresenceBytes: 10_000 })).raw()
    const data = 'x'.repeat(6000)
    expect((await client.ask(enter(0, {}))).error?.code).toBe(91000)
    await client.ask(enter(1, { clientId: 'a', data }))
    expect((await client.ask(enter(2, { clientId: 'b', data }))).error?.code).toBe(91006)
    await client.ask(enter(3, { clientId: 'a', action: PresenceAction.LEAVE }))
    expect((await client.ask(enter(4, { clientId: 'b', data }))).action).toBe(Action.ACK)
  })
})

it('any values in a presence message meet a draft or a refusal', () => {
  const fields = fc.dictionary(
    fc.constantFrom('id', 'clientId', 'data', 'encoding', 'extras'),
    fc.jsonValue({ maxDepth: 2 }),
  )
  fc.assert(
    fc.property(fc.nat(5), fields, (action, rest) => {
      expect(outcomeOf(() => parsePresenceDrafts([{ action, ...rest }]))).toBeOneOf(['accepted', 40013])
    }),
  )
})
