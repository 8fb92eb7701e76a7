import type * as Ably from 'ably'
import { describe, expect, it } from 'vitest'
import { dataOf, FORMATS, numbered, numbers, setUp, stopClock, watch } from '../testing/harness.ts'

async function allPages(first: Ably.PaginatedResult<Ably.InboundMessage>) {
  const pages = []
  for (let page: typeof first | null = first; page; page = await page.next()) pages.push(dataOf(page.items))
  return pages
}

describe.each(FORMATS)('REST over %s', (format) => {
  it('tells the time', async () => {
    stopClock()
    expect(await (await setUp(format)).rest().time()).toBe(Date.now())
  })

  it('publishes to subscribers, as its clientId and with its own ids', async () => {
    const { rest, realtime } = await setUp(format)
    const name = 'orders:eu/é ?#%,'
    const { inbox } = await watch(realtime().channels.get(name))
    const messages = [{ id: 'mine:0' }, { id: 'mine:1' }]
    const { serials } = await rest({ clientId: 'caisse-é' }).channels.get(name).publish(messages)

    const expected = messages.map(({ id }, index) => ({ id, serial: serials[index], clientId: 'caisse-é' }))
    expect(await inbox.take(2)).toMatchObject(expected)
  })

  it('refuses a wrong key, an oversized publish and a borrowed clientId', async () => {
    const { sandbox, rest } = await setUp(format)
    const orders = (options: Ably.ClientOptions) => rest(options).channels.get('orders')
    const stranger = orders({ key: `${sandbox.key}x` })
    await expect(stranger.history()).rejects.toMatchObject({ code: 40101, statusCode: 401 })
    await expect(stranger.publish({})).rejects.toMatchObject({ code: 40101, statusCode: 401 })
    const oversized = orders({ maxMessageSize: 1_000_000 }).publish({ data: 'é'.repeat(32_769) })
    await expect(oversized).rejects.toMatchObject({ code: 40009, statusCode: 413 })
    await expect(orders({ clientId: 'a' }).publish({ clientId: 'b' })).rejects.toMatchObject({ code: 40012 })
    expect((await orders({}).history()).items).toEqual([])
  })

  it('has in its history exactly what subscribers were sent', async () => {
    const channel = (await setUp(format)).realtime({ clientId: 'till-3' }).channels.get('orders')
    const { inbox } = await watch(channel)
    await channel.publish([{ name: 'a', data: { n: 1 }, extras: { headers: { h: 1 } } }, { data: Buffer.from([1]) }])
    expect((await channel.history({ direction: 'forwards' })).items).toEqual(await inbox.take(2))
  })

  it('pages backwards by default, 100 at a time', async () => {
    const channel = (await setUp(format)).rest().channels.get('orders')
    await channel.publish(numbered(200))
    expect(await allPages(await channel.history())).toEqual([numbers(100, 100).reverse(), numbers(100).reverse()])
  })

  it.each([
    ['forwards', ['01', '23', '4']],
    ['backwards', ['43', '21', '0']],
  ] as const)('pages %s through the history as it was when first asked', async (direction, expected) => {
    const clock = stopClock()
    const channel = (await setUp(format)).rest().channels.get('orders')
    await channel.publish(numbered(5))
    const first = await channel.history({ direction, limit: 2 })
    clock.advance(1)
    await channel.publish({ data: 'later' })

    expect((await allPages(first)).map((page) => page.join(''))).toEqual(expected)
    const second = (await first.next())!
    expect((await second.first()).items).toEqual(first.items)
    expect((await second.current()).items).toEqual(second.items)
  })

  it('includes both ends of a time range, and forgets after two minutes', async () => {
    const clock = stopClock()
    const channel = (await setUp(format)).rest().channels.get('orders')
    const zero = Date.now()
    for (const message of numbered(5)) {
      await channel.publish(message)
      clock.advance(1)
    }
    expect(await allPages(await channel.history({ start: zero + 1, end: zero + 3, limit: 2 }))).toEqual([
      ['3', '2'],
      ['1'],
    ])
    clock.advance(120_000 - 2)
    expect(dataOf((await channel.history()).items)).toEqual(['4'])
  })

  it.each([
    [{ limit: 1001 }, 40003],
    [{ limit: 0 }, 40003],
    [{ direction: 'sideways' }, 40003],
    [{ start: 2, end: 1 }, 40003],
    [{ start: 'yesterday' }, 40003],
    [{ from_serial: 'x', direction: 'forwards' }, 40003],
    [{ fromSerial: 'x' }, 90008],
    [{ cursor: 'x' }, 40011],
  ])('refuses the history query %o with %i', async (params, code) => {
    const client = (await setUp(format)).rest()
    await client.channels.get('orders').publish({})
    const response = await client.request('get', '/channels/orders/messages', 6, params)
    expect([response.statusCode, response.errorCode]).toEqual([400, code])
  })
})

describe('plain HTTP', () => {
  async function setUpFetch() {
    const { sandbox } = await setUp('json', { maxFrameSize: 1024 })
    const headers = { authorization: `Basic ${btoa(sandbox.key)}` }
    return (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${sandbox.port}${path}`, { headers, ...init })
  }

  it('says that it is up, to anyone', async () => {
    const request = await setUpFetch()
    expect(await (await request('/up', { headers: {} })).text()).toBe('yes\n')
  })

  it('takes one message with its data inline', async () => {
    const request = await setUpFetch()
    const response = await request('/channels/orders/messages', { method: 'POST', body: '{"data":{"n":1}}' })
    const { messageId, serials } = (await response.json()) as { messageId: string; serials: string[] }
    expect(response.status).toBe(201)
    expect(await (await request('/channels/orders/messages')).json()).toMatchObject([
      { id: `${messageId}:0`, serial: serials[0], data: '{"n":1}', encoding: 'json' },
    ])
  })

  it.each([
    ['/channels/orders/messages', { headers: {} }, 40101],
    ['/channels/orders/messages', { method: 'POST', body: '{' }, 40001],
    ['/channels/orders/messages', { method: 'POST', body: '"text"' }, 40013],
    ['/channels/orders/messages', { method: 'POST', body: ' '.repeat(200_000) }, 40009],
    ['/channels/orders/messages', { method: 'DELETE' }, 40500],
    ['/channels/%3Aorders/messages', {}, 40010],
    ['/channels/%E0%A4/messages', {}, 40003],
    ['//', {}, 40400],
  ])('answers bad request %# with an Ably error', async (path, init, code) => {
    const response = await (await setUpFetch())(path, init)
    expect(await response.json()).toMatchObject({ error: { code, statusCode: response.status } })
    expect(response.headers.get('x-ably-errorcode')).toBe(String(code))
  })
})
