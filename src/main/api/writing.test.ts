import { describe, expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, listOf } from '../../testing/console.ts'
import { filesHolding, newCipherKey } from '../../testing/peers.ts'

const text = (value: string, more = {}) => ({ type: 'text', text: value, ...more })

it('a read-only profile is refused every write, in the main process', async () => {
  const { write, attach, sandbox } = await connectedConsole({ clientId: 'me' })
  await attach('mutable:a')
  const channel = 'mutable:a'
  const attempts = [
    write('publish', { channels: [channel], content: text('x') }),
    write('publish', { channels: [channel], transport: 'rest' }),
    write('publish', { channels: [channel], change: { action: 'delete', serial: 's' } }),
    write('annotate', { channel, action: 'create', serial: 's', type: 'a:total.v1' }),
    write('presence', { channel, action: 'enter', clientId: 'me' }),
  ]
  for (const attempt of await Promise.allSettled(attempts)) expect(attempt.reason.code).toBe('read-only')
  expect((await bench.client(sandbox).channels.get(channel).history()).items).toEqual([])
})

describe.each(['json', 'msgpack'])('over %s', (format) => {
  async function setUp(settings = {}) {
    const opened = await connectedConsole({ format, ...settings })
    await opened.unlock()
    await expect.poll(async () => (await opened.status()).state).toBe('connected')
    const key = newCipherKey()
    await opened.call('keys.add', { kind: 'cipher', name: 'k', secret: key.toString('hex') })
    return { ...opened, key, peer: bench.client(opened.sandbox, { clientId: 'peer' }) }
  }

  it.each(['realtime', 'rest'])(
    '%s publishes each type, encrypted, to several channels, once for an id',
    async (transport) => {
      const { write, peer, key, status, home, close } = await setUp()
      const contents = [
        { type: 'json', text: '{"canary":"plaintext-canary"}' },
        text('words'),
        { type: 'binary', text: 'AP8=' },
      ]
      for (const [index, content] of [...contents, contents[0]].entries()) {
        const message = { name: 'n', id: `id-${index % 3}`, headers: { n: 1 }, content: { ...content, key: 'k' } }
        for (const channels of [['a', 'b'], ['c']]) {
          expect(await write('publish', { channels, transport, ...message })).toMatchObject(
            channels.map((channel) => ({ channel, result: 'ack', key: 'k' })),
          )
        }
      }
      for (const name of ['a', 'b', 'c']) {
        const { items } = await peer.channels.get(name, { cipher: { key } }).history({ direction: 'forwards' })
        expect(items).toMatchObject([
          { id: 'id-0', data: { canary: 'plaintext-canary' }, extras: { headers: { n: 1 } } },
          { data: 'words' },
          { data: Buffer.of(0, 255) },
        ])
      }
      expect((await status()).channels).toEqual([])
      await close()
      expect(filesHolding(home, ['plaintext-canary'])).toEqual([])
    },
  )

  it('shows a NACK, and publishes on behalf of a connection', async () => {
    const { write, peer, attach, call, rows, capture } = await setUp()
    for (const transport of ['realtime', 'rest']) {
      expect(await write('publish', { channels: ['a'], transport, content: text('x'.repeat(70_000)) })).toMatchObject([
        { result: 'nack', error: { code: 40009 } },
      ])
    }
    await attach('a')
    await peer.connection.whenState('connected')
    const behalf = (connectionKey) =>
      write('publish', { channels: ['a'], transport: 'rest', connectionKey, clientId: 'peer', content: text('hi') })
    expect(await behalf('no-such-connection-key')).toMatchObject([{ result: 'nack' }])
    expect(await behalf(peer.connection.key)).toEqual([{ channel: 'a', result: 'ack', serial: expect.any(String) }])
    await expect.poll(rows).toHaveLength(1)
    const { envelope } = await call('messages.detail', { capture, id: (await rows())[0].id })
    expect(JSON.parse(envelope).connectionId).toBe(peer.connection.id)
  })

  it.each([
    [{}, {}, ['mine', 'theirs']],
    [{ echo: false }, {}, ['theirs']],
    [{}, { echo: false }, ['theirs']],
  ])('echo for the connection %j and the channel %j', async (profile, options, expected) => {
    const { write, peer, attach, previews } = await setUp(profile)
    await attach('a', options)
    await write('publish', { channels: ['a'], content: text('mine') })
    await peer.channels.get('a').publish('n', 'theirs')
    await expect.poll(previews).toEqual(expected)
  })

  it.each(['realtime', 'rest'])('changes over %s fold by serial, with their versions', async (transport) => {
    const { write, attach, rowsIn, previewsIn, call, capture, profile, finished } = await setUp()
    const channels = [await attach('mutable:a')]
    const [{ serial }] = await write('publish', { channels, name: 'answer', content: text('Hello') })
    const change = (action, content?) =>
      write('publish', { channels, transport, content, change: { action, serial, description: `why ${action}` } })
    for (const word of [',', ' wor', 'ld']) await change('append', text(word))
    await expect.poll(() => rowsIn('folded')).toMatchObject([{ name: 'answer', preview: 'Hello, world' }])
    await change('update', text('Goodbye', { key: 'k' }))
    await expect.poll(() => previewsIn('folded')).toEqual(['Goodbye'])
    await change('delete')
    await expect.poll(() => rowsIn('folded')).toMatchObject([{ action: 'message.delete' }])

    const [{ id }] = await rowsIn('folded')
    const versions = (await call('messages.related', { capture, id, of: 'versions', from: 0, count: 20 })).rows
    expect([versions[0], ...versions.slice(-2)]).toMatchObject([
      { preview: 'Hello' },
      { note: 'why update', key: 'k' },
      { note: 'why delete' },
    ])
    const asked = await finished(
      call('history.load', { profile, channel: channels[0], of: 'versions', serial, limit: 100 }),
    )
    expect((await listOf(call, asked.capture).rows()).map(({ action }) => action)).toContain('message.update')
    expect(
      await write('publish', { channels: ['plain'], transport, change: { action: 'delete', serial } }),
    ).toMatchObject([{ result: 'nack', error: { code: 93002, message: expect.stringContaining('needs the rule') } }])
  })

  it('annotations are summed on the message by each method, listed, and taken back', async () => {
    const { write, attach, rows, rowsIn, call, capture, peer } = await setUp({ clientId: 'me' })
    const channel = await attach('mutable:a')
    const [{ serial }] = await write('publish', { channels: [channel], content: text('hi') })
    for (const method of ['total', 'flag', 'distinct', 'unique', 'multiple']) {
      const count = method === 'multiple' ? 3 : undefined
      expect(
        await write('annotate', { channel, serial, action: 'create', type: `r:${method}.v1`, name: 'like', count }),
      ).toMatchObject({ result: 'ack' })
    }
    await peer.channels.get(channel).annotations.publish(serial, { type: 'r:distinct.v1', name: 'like' })
    const tallies = async () =>
      Object.fromEntries((await rowsIn('folded'))[0]?.tallies?.map(({ type, count }) => [type, count]) ?? [])
    await expect
      .poll(tallies)
      .toEqual({ 'r:total.v1': 1, 'r:flag.v1': 1, 'r:distinct.v1': 2, 'r:unique.v1': 1, 'r:multiple.v1': 3 })
    await write('annotate', { channel, serial, action: 'delete', type: 'r:distinct.v1', name: 'like' })
    await expect.poll(async () => (await tallies())['r:distinct.v1']).toBe(1)
    const { total, rows: listed } = await call('messages.related', {
      capture,
      id: (await rows())[0].id,
      of: 'annotations',
      from: 'end',
      count: 1,
    })
    expect([total, listed]).toMatchObject([7, [{ action: 'annotation.delete', clientId: 'me', name: 'like' }]])
  })

  it('presence is entered encrypted, entered again after a lost connection, and left on locking', async () => {
    const { write, attach, peer, key, sandbox, call, profile, markers } = await setUp({ clientId: 'me' })
    const channel = await attach('a')
    const { presence } = peer.channels.get('a', { cipher: { key } })
    const members = async () => (await presence.get()).map(({ clientId, data }) => [clientId, data])
    await write('presence', { channel, action: 'enter', clientId: 'me', content: text('here', { key: 'k' }) })
    await write('presence', {
      channel,
      action: 'update',
      clientId: 'me',
      content: { type: 'json', text: '{"busy":true}', key: 'k' },
    })
    await expect.poll(members).toEqual([['me', { busy: true }]])
    const [{ connectionId }] = await presence.get()

    sandbox.faults.refuseResume('me')
    await expect.poll(markers).toHaveLength(2)
    await expect
      .poll(async () => (await presence.get()).filter((member) => member.connectionId !== connectionId))
      .toMatchObject([{ data: { busy: true } }])
    await call('profiles.setReadOnly', { id: profile, readOnly: true })
    await expect
      .poll(async () => (await presence.get()).filter((member) => member.connectionId !== connectionId))
      .toEqual([])
  })
})
