import type * as Ably from 'ably'
import { describe, expect, it } from 'vitest'
import { FORMATS, setUp, watch } from '../testing/harness.ts'

const denied = (operation: string) => ({ code: 40160, statusCode: 401, message: expect.stringContaining(operation) })

describe.each(FORMATS)('a subscribe-only key over %s', (format) => {
  async function setUpReader() {
    const harness = await setUp(format)
    const reader = harness.realtime({ key: harness.sandbox.addKey({ 'mutable:*': ['subscribe'] }), clientId: 'reader' })
    return { ...harness, reader }
  }

  it('gets the modes that it may have, messages, rewind and members', async () => {
    const { reader, rest } = await setUpReader()
    await rest().channels.get('mutable:a').publish('note', 'old')
    const channel = reader.channels.get('mutable:a', { params: { rewind: '1' } })
    const { inbox } = await watch(channel)
    expect(channel.modes).toEqual(['subscribe', 'presence_subscribe'])
    expect((await inbox.next()).data).toBe('old')
    expect(await channel.presence.get()).toEqual([])
  })

  it.each<[string, (channel: Ably.RealtimeChannel) => Promise<unknown>]>([
    ['publish', (channel) => channel.publish({})],
    ['presence', (channel) => channel.presence.enter()],
    ['history', (channel) => channel.history()],
    ['history', (channel) => channel.presence.history()],
    ['history', (channel) => channel.getMessage('serial')],
    ['message-update-any', (channel) => channel.appendMessage({ serial: 'serial' })],
    ['message-delete-any', (channel) => channel.deleteMessage({ serial: 'serial' })],
    ['annotation-publish', (channel) => channel.annotations.publish('serial', { type: 'a:total.v1' })],
    ['annotation-subscribe', (channel) => channel.annotations.get('serial', null)],
    ['channel-metadata', (channel) => channel.setOptions({ params: { occupancy: 'metrics' } })],
  ])('is told that it needs %s (%#)', async (operation, attempt) => {
    const channel = (await setUpReader()).reader.channels.get('mutable:a')
    await channel.attach()
    await expect(attempt(channel)).rejects.toMatchObject(denied(operation))
  })

  it('cannot attach outside its resources, or list channels', async () => {
    const { reader } = await setUpReader()
    for (const name of ['orders', '[meta]log']) {
      await expect(reader.channels.get(name).attach()).rejects.toMatchObject(denied('subscribe'))
    }
    expect((await reader.request('get', '/channels', 6)).errorMessage).toContain('channel-metadata')
  })
})

describe.each(FORMATS)('capabilities over %s', (format) => {
  it('guard privileged extras', async () => {
    const { sandbox, rest } = await setUp(format)
    const publish = (key: string) =>
      rest({ key })
        .channels.get('a')
        .publish({ extras: { privileged: { skipRule: '*' } } })
    await expect(publish(sandbox.addKey({ a: ['publish'] }))).rejects.toMatchObject(denied('privileged-headers'))
    await expect(publish(sandbox.key)).resolves.toBeDefined()
  })

  it('must be well formed to make a key', async () => {
    const { sandbox } = await setUp(format)
    expect(() => sandbox.addKey({ a: ['fly'] })).toThrow('Invalid capability')
  })
})
