import { createDecipheriv } from 'node:crypto'
import type * as Ably from 'ably'
import { describe, expect, it, onTestFinished } from 'vitest'
import { DEMO_CHANNELS, DEMO_CIPHER_KEYS, startDemo } from '../index.ts'
import { FORMATS, setUp, watch } from '../testing/harness.ts'

async function setUpDemo(...args: Parameters<typeof setUp>) {
  const harness = await setUp(...args)
  const demo = await startDemo(harness.sandbox)
  onTestFinished(() => demo.stop())
  return { ...harness, demo }
}

function keyFor(channel: string) {
  const covers = (pattern: string) => pattern === channel || pattern === channel.replace(/:.*/, ':*')
  return DEMO_CIPHER_KEYS.find(({ channels }) => channels.some(covers))?.key
}

function optionsFor(channel: string): Ably.ChannelOptions {
  const key = keyFor(channel)
  return key ? { cipher: { key } } : {}
}

describe('the demo', () => {
  it('has the cipher keys that it has always had', () => {
    expect(DEMO_CIPHER_KEYS.map(({ name, key }) => [name, Buffer.from(key).toString('base64')])).toEqual([
      ['demo-orders', 'rb+2YCXiW51shnCHmmKuzT3F6qnKvlkJmGTslRa6aQw='],
      ['demo-payments', '4oBq75X1KhJCl5bZHAc8cg=='],
    ])
  })

  it.each(FORMATS)('starts with a backlog on every channel that its keys decode, over %s', async (format) => {
    const { rest, demo } = await setUpDemo(format)
    await demo.stop()
    for (const name of DEMO_CHANNELS) {
      const { items } = await rest().channels.get(name, optionsFor(name)).history()
      expect(items.length, name).toBeGreaterThanOrEqual(10)
      expect(items.filter(({ encoding, clientId }) => encoding || !clientId)).toEqual([])
    }
  })

  it('encrypts orders and payments, and sends JSON, bytes and text in the clear', async () => {
    const client = (await setUpDemo('json')).rest()
    const encodingsOf = async (name: string) => {
      const { items } = await client.request('get', `/channels/${name}/messages`, 6)
      return [name, [...new Set(items.map((message) => message.encoding))]]
    }
    expect(Object.fromEntries(await Promise.all(DEMO_CHANNELS.map(encodingsOf)))).toEqual({
      'orders:eu': ['json/utf-8/cipher+aes-256-cbc/base64'],
      'orders:us': ['json/utf-8/cipher+aes-256-cbc/base64'],
      payments: ['json/utf-8/cipher+aes-128-cbc/base64'],
      'mutable:support': [undefined],
      'inventory:stock': ['json'],
      'fleet:van-1': ['json'],
      'fleet:van-2': ['json'],
      'sensors:cold-room': ['base64'],
      'logs:storefront': [undefined],
    })
  })

  it('sends numbers that JSON.parse would change', async () => {
    const client = (await setUpDemo('msgpack')).rest()
    const { items } = await client.request('get', '/channels/payments/messages', 6, { direction: 'forwards' })
    const { data } = items.find((message) => message.name === 'subscription.renewed')
    const decipher = createDecipheriv('aes-128-cbc', keyFor('payments')!, data.subarray(0, 16))
    const text = Buffer.concat([decipher.update(data.subarray(16)), decipher.final()]).toString()
    expect(text).toContain('"amount":127.0,')
    expect(text).toContain('"ledgerId":9007199254740993}')
  })

  it('has members on orders:eu whose data its key opens, one of them on two devices', async () => {
    const { presence } = (await setUpDemo('json')).rest().channels.get('orders:eu', optionsFor('orders:eu'))
    const { items } = await presence.get()
    const clientIds = ['goods-in', 'packing-bay', 'packing-bay', 'till-1', 'till-3']
    expect(items.map(({ clientId }) => clientId).sort()).toEqual(clientIds)
    for (const { data } of items) expect(data).toMatchObject({ device: expect.any(String) })
  })

  it('has support answers that were streamed and annotated', async () => {
    const { items } = await (await setUpDemo('msgpack')).rest().channels.get('mutable:support').history()
    const answers = items.filter(({ name, data }) => name === 'answer' && data.endsWith('.'))
    expect(answers.map(({ action }) => action)).toContain('message.update')
    expect(answers.flatMap(({ annotations }) => Object.keys(annotations.summary))).toContain('read:flag.v1')
  })

  it('has a stock list that deltas shrink to a fraction', async () => {
    const client = await (await setUpDemo('msgpack')).raw()
    await client.attach('inventory:stock', { params: { delta: 'vcdiff', rewind: '5' } })
    const sizes = (await client.frames.take(5)).map(({ messages }) => Buffer.byteLength(messages![0]!.data as string))
    expect(sizes[0]).toBeGreaterThan(5000)
    expect(Math.max(...sizes.slice(1))).toBeLessThan(200)
  })

  it('carries on through dropped sockets, with no gap or repeat', async () => {
    const { sandbox, realtime } = await setUpDemo('msgpack')
    const { inbox } = await watch(realtime().channels.get('sensors:cold-room'))
    const readings = await inbox.take(1)
    sandbox.faults.dropSockets()
    readings.push(...(await inbox.take(3)))

    const sequence = readings.map(({ data }) => data.readUInt32BE(4))
    expect(sequence).toEqual([0, 1, 2, 3].map((step) => sequence[0] + step))
  })

  it('stops even if the sandbox has gone first', async () => {
    const { sandbox, demo } = await setUpDemo('json')
    await sandbox.close()
    await expect(demo.stop()).resolves.toBeUndefined()
  })

  it('says so if it cannot connect', async () => {
    const { sandbox } = await setUp('json')
    await expect(startDemo({ ...sandbox, key: `${sandbox.key}x` })).rejects.toThrow('could not connect')
  })
})
