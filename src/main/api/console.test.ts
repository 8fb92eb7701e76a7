import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { FRAME_KINDS } from '../../shared/captures.ts'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, openConsole } from '../../testing/console.ts'
import { filesHolding, newCipherKey, spellings } from '../../testing/peers.ts'

describe.each(['json', 'msgpack'])('over %s', (format) => {
  it('records locked, unlocks with a key added later, and leaks nothing', async () => {
    const { sandbox, call, attach, rows, capture, home, sent, close } = await connectedConsole({ format })
    const key = newCipherKey()
    const channel = bench.client(sandbox).channels.get('orders:eu', { cipher: { key } })
    await channel.publish('early', { card: 'plaintext-canary' })
    await attach('orders:eu', { rewind: '5' })
    await channel.publish('late', 'plaintext-canary')
    await expect.poll(rows).toMatchObject([
      { name: 'early', error: { code: 'no-key' } },
      { name: 'late', error: { code: 'no-key' } },
    ])

    await call('keys.add', { kind: 'cipher', name: 'orders', secret: key.toString('base64'), channels: ['orders:*'] })
    const unlocked = await rows()
    expect(unlocked).toMatchObject([
      { preview: '{"card":"plaintext-canary"}', key: 'orders' },
      { preview: 'plaintext-canary' },
    ])

    await call('messages.detail', { capture, id: unlocked[0].id })
    for (const method of ['keys.list', 'profiles.list', 'captures.list']) await call(method)
    const frames = await call('frames.page', { capture, kinds: FRAME_KINDS, from: 0, count: 100 })
    const details = await Promise.all(frames.rows.map(({ id }) => call('frames.detail', { capture, id })))
    expect(details.map(({ json }) => JSON.parse(json).messages?.[0].name).filter(Boolean)).toEqual(['early', 'late'])

    const secrets = [key, sandbox.key, sandbox.key.split(':')[1]]
    expect(
      secrets.flatMap(spellings).filter((spelling) => Buffer.from(JSON.stringify(sent)).includes(spelling)),
    ).toEqual([])
    expect(filesHolding(home, [...secrets, 'plaintext-canary'])).toEqual([])
    await close()
    expect(filesHolding(home, [...secrets, 'plaintext-canary'])).toEqual([])
    expect(filesHolding(home, ['cipher+aes-256-cbc'])).toHaveLength(1)
  })
})

it('counts transitions, and attaches again after a reconnect, but not what was detached', async () => {
  const { call, attach, capture, profile, channelState } = await connectedConsole()
  await attach('kept')
  await attach('dropped')
  await call('channels.detach', { profile, channel: 'dropped' })
  await call('sessions.reconnect', { profile })
  const transitions = async (channel?) => (await call('states.transitions', { capture, channel })).transitions
  await expect.poll(() => transitions('kept')).toContainEqual({ from: 'attaching', to: 'attached', count: 2 })
  expect(await transitions()).toContainEqual({ from: 'connecting', to: 'connected', count: 2 })
  expect(await channelState('dropped')).toBe('detached')
  await expect
    .poll(() => call('latency.recent', { capture }))
    .toContainEqual({ at: expect.any(Number), ms: expect.any(Number) })
})

it('says why a connection failed', async () => {
  const { status, call, profile } = await connectedConsole({ key: 'no.such:key-of-this-sandbox' })
  await expect.poll(status).toMatchObject({ state: 'failed', reason: { code: expect.any(Number) } })
  await expect(call('channels.attach', { profile, channel: 'a' })).rejects.toThrow('failed')
})

it('keeps a capture over a restart, saves it elsewhere and deletes it', async () => {
  const first = await connectedConsole()
  await first.attach('a')
  await bench.client(first.sandbox).channels.get('a').publish('n', 'kept')
  await expect.poll(first.rows).toHaveLength(1)
  await expect(first.call('captures.remove', { id: first.capture })).rejects.toMatchObject({ code: 'in-use' })
  await first.close()

  const { call } = await openConsole(first.home)
  // Its session is being recovered.
  await expect(call('captures.remove', { id: first.capture })).rejects.toMatchObject({ code: 'in-use' })
  await call('sessions.end', { profile: first.profile })
  expect((await call('captures.list')).captures).toMatchObject([{ id: first.capture, name: 'Staging', messages: 1 }])
  const path = join(bench.folder(), 'copy.channelscope')
  await call('captures.saveAs', { id: first.capture, path })
  await expect(call('captures.saveAs', { id: first.capture, path })).rejects.toMatchObject({ code: 'exists' })
  await call('captures.remove', { id: first.capture })
  expect((await call('captures.list')).captures).toEqual([])
  const { capture } = await call('captures.open', { path })
  const { rows } = await call('messages.page', { capture, scope: {}, from: 0, count: 5 })
  expect(rows.slice(0, 2)).toMatchObject([{ kind: 'marker' }, { preview: 'kept' }])
  // The recovery may have been marked before the session ended.
  expect(rows.slice(2).filter(({ kind }) => kind !== 'marker')).toEqual([])
})

it.each([
  ['constructor', {}, 'invalid'],
  ['keys.add', { kind: 'cipher', name: '', secret: 'x' }, 'invalid'],
  ['messages.page', { capture: 'x', scope: {}, from: 0, count: 1e6 }, 'invalid'],
  ['channels.attach', { profile: 'x', channel: 'a', rewind: '5h' }, 'invalid'],
  ['captures.summary', { id: '../keys.json' }, 'not-found'],
  ['captures.remove', { id: '../keys.json' }, 'not-found'],
])('refuses %s with %j', async (method, input, code) => {
  await expect((await openConsole()).call(method, input)).rejects.toMatchObject({ code })
})
