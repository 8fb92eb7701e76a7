import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { dataOf, FORMATS, setUp, watch } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { parseAddress } from './address.ts'

describe('parseAddress', () => {
  it.each([
    ['a:b', { name: 'a:b', resource: 'a:b', params: {} }],
    ['[?rewind=1&echo=false]a', { name: 'a', resource: 'a', params: { rewind: '1', echo: 'false' } }],
    ['[meta?rewind=1]log', { name: '[meta]log', params: { rewind: '1' } }],
    ['[?rewind=1][meta]log', { name: '[meta]log', params: { rewind: '1' } }],
    [`[filter=${btoa('name')}?echo=false]a`, { name: 'a', resource: '[filter]a', params: { echo: 'false' } }],
  ])('reads %s', (text, expected) => {
    expect(parseAddress(text)).toMatchObject(expected)
  })

  it('meets any text with an address or a refusal', () => {
    const piece = fc.oneof(fc.string(), fc.base64String(), fc.constantFrom('[', ']', '?', '[filter=', '[meta]', 'log'))
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
        expect(outcomeOf(() => parseAddress(pieces.join('')))).toBeOneOf(['accepted', 40010])
      }),
    )
  })
})

describe.each(FORMATS)('qualified channels over %s', (format) => {
  it('filter on name and headers, keeping each id, and through a resume', async () => {
    const { sandbox, realtime, rest } = await setUp(format)
    const channel = realtime().channels.getDerived('orders', { filter: "name == 'paid' && headers.total > `10`" })
    const { inbox } = await watch(channel)
    const order = (name: string, total: number) => ({ name, data: `${name} ${total}`, extras: { headers: { total } } })
    const publisher = realtime().channels.get('orders')
    await publisher.publish([order('paid', 5), { name: 'paid' }, order('paid', 11), order('placed', 12)])
    sandbox.faults.dropSockets()
    await rest().channels.get('orders').publish(order('paid', 13))

    const received = await inbox.take(2)
    expect(dataOf(received)).toEqual(['paid 11', 'paid 13'])
    expect(received[0]!.id).toMatch(/:2$/)
    expect(channel.modes).toEqual(['subscribe'])
  })

  it('refuse a filter that does not parse, and a publish or history through one', async () => {
    const { channels } = (await setUp(format)).realtime()
    await expect(channels.getDerived('a', { filter: 'name ==' }).attach()).rejects.toMatchObject({ code: 40010 })
    const channel = channels.getDerived('a', { filter: 'name' })
    await expect(channel.publish({})).rejects.toMatchObject({ code: 40160 })
    await expect(channel.history()).rejects.toMatchObject({ code: 40000 })
  })

  it.each([
    ['*', 'failed'],
    ['orders', 'failed'],
    ['[filter]orders', 'attached'],
    ['[*]orders', 'attached'],
  ])('with a key on %s, leave a filter %s', async (resource, state) => {
    const { sandbox, realtime } = await setUp(format)
    const { channels } = realtime({ key: sandbox.addKey({ [resource]: ['subscribe'] }) })
    const channel = channels.getDerived('orders', { filter: 'name' })
    await Promise.allSettled([channel.attach()])
    expect(channel.state).toBe(state)
  })

  it('log a filter that fails on a message', async () => {
    const { channels } = (await setUp(format)).realtime()
    const log = await watch(channels.get('[meta]log'))
    const { inbox } = await watch(channels.getDerived('a', { filter: "starts_with(name, 'p')" }))
    await channels.get('a').publish([{ data: 'nameless' }, { name: 'paid' }])
    expect((await inbox.next()).name).toBe('paid')
    expect((await log.inbox.next()).data.error.message).toContain('filter')
  })

  it('take params in the name, such as echo', async () => {
    const { realtime, rest } = await setUp(format)
    const channel = realtime().channels.get('[?echo=false]orders')
    const { inbox } = await watch(channel)
    await channel.publish('note', 'own')
    await rest().channels.get('orders').publish('note', 'other')
    expect((await inbox.next()).data).toBe('other')
    expect(dataOf((await rest().channels.get('orders').history()).items)).toEqual(['other', 'own'])
  })
})
