import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, it } from 'vitest'
import { mintJwt } from '../../core/auth/mint.ts'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, listOf, openConsole } from '../../testing/console.ts'
import { filesHolding, newCipherKey } from '../../testing/peers.ts'

const documentOf = (n: number) => ({ n, filler: 'the same words each time '.repeat(40) })

it('a session is busy only once traffic has come', async () => {
  const { attach, sandbox, status } = await connectedConsole()
  await attach('a')
  expect((await status()).busy).toBe(false)
  await bench.client(sandbox).channels.get('a').publish('tick', '1')
  await expect.poll(async () => (await status()).busy).toBe(true)
})

describe.each(['json', 'msgpack'])('over %s', (format) => {
  it('a filter brings only what matches, and its key still applies', async () => {
    const { attach, sandbox, rowsIn, call, profile } = await connectedConsole({ format })
    const key = newCipherKey()
    await call('keys.add', { kind: 'cipher', name: 'k', secret: key.toString('hex'), channels: ['orders:*'] })
    await expect(call('channels.attach', { profile, channel: 'a', filter: "data.x == 'y'" })).rejects.toThrow(
      'only name and headers',
    )
    await attach('orders:eu', { filter: "name == 'payé' && headers.total > `100`" })
    const publish = (name, total) =>
      bench
        .client(sandbox)
        .channels.get('orders:eu', { cipher: { key } })
        .publish({ name, data: `${name} ${total}`, extras: { headers: { total } } })
    for (const [name, total] of [
      ['payé', 5],
      ['other', 500],
      ['payé', 500],
    ])
      await publish(name, total)
    await expect.poll(() => rowsIn('wire', { branch: 'orders' })).toMatchObject([{ preview: 'payé 500' }])
  })

  it('deltas decode live and from anywhere in a reopened capture, and a broken chain mends', async () => {
    const { attach, sandbox, rows, markers, status, capture, call, profile, close, home } = await connectedConsole({
      format,
    })
    await attach('a', { delta: true })
    const channel = bench.client(sandbox).channels.get('a')
    for (let n = 0; n < 300; n++) {
      if (n === 290) sandbox.faults.breakDelta('a')
      await channel.publish('stock', documentOf(n))
    }
    const numbersIn = (list) => list.map(({ preview }) => Number(/\d+/.exec(preview)))
    await expect.poll(async () => numbersIn(await rows())).toEqual([...Array(300).keys()])
    expect((await rows())[1].delta.sent).toBeLessThan((await rows())[1].delta.full / 5)
    expect(await markers()).toMatchObject([
      { type: 'attached' },
      { type: 'delta-broken', reason: { message: expect.stringContaining('did not come just before it') } },
    ])
    const { deltas } = (await status()).channels[0]
    expect(deltas.sent).toBeLessThan(deltas.full / 5)
    await call('sessions.end', { profile })
    await close()

    const reopened = await openConsole(home)
    const page = await reopened.call('messages.page', { capture, scope: {}, from: 281, count: 2 })
    expect(numbersIn(page.rows)).toEqual([280, 281])
  })

  it('members are grouped by client across a paged sync, decrypted, and follow leaves', async () => {
    const { attach, sandbox, call, capture, rowsIn, profile, finished } = await connectedConsole({ format })
    const key = newCipherKey()
    await call('keys.add', { kind: 'cipher', name: 'k', secret: key.toString('hex') })
    const [phone, laptop, crowd] = [1, 2, 3].map(
      () => bench.client(sandbox).channels.get('a', { cipher: { key } }).presence,
    )
    await phone.enterClient('agent', 'phone')
    await laptop.enterClient('agent', 'laptop')
    await Promise.all(Array.from({ length: 250 }, (_, n) => crowd.enterClient(`viewer-${n}`)))
    await attach('a')
    const members = (search = '') => call('presence.members', { capture, channel: 'a', search })
    await expect
      .poll(() => members())
      .toMatchObject({ clientCount: 251, memberCount: 252, syncing: false, clients: { length: 200 } })
    expect((await members('agent')).clients).toMatchObject([
      { clientId: 'agent', devices: [{ preview: 'phone' }, { preview: 'laptop' }] },
    ])

    await phone.leaveClient('agent')
    await expect
      .poll(async () => (await members('agent')).clients)
      .toMatchObject([{ devices: [{ preview: 'laptop' }] }])
    expect((await rowsIn('presence')).at(-1)).toMatchObject({ action: 'leave', clientId: 'agent' })
    const history = await finished(call('history.load', { profile, channel: 'a', of: 'presence', limit: 1 }))
    expect(await listOf(call, history.capture).rows()).toMatchObject([{ kind: 'presence', action: 'leave' }])
  })

  it('channels are browsed by prefix, with occupancy and lifecycle events', async () => {
    const { attach, sandbox, call, profile, status, rows } = await connectedConsole({ format })
    await attach('[meta]channel.lifecycle')
    const peer = bench.client(sandbox)
    for (const name of ['shop:a', 'shop:b', 'other']) await peer.channels.get(name).attach()
    const { channels } = await call('channels.browse', { profile, prefix: 'shop:' })
    expect(channels).toMatchObject([{ channel: 'shop:a', occupancy: { connections: 1 } }, { channel: 'shop:b' }])
    await expect.poll(async () => (await rows()).map(({ name }) => name)).toContain('channel.opened')
    await attach('shop:a', { occupancy: true })
    await expect.poll(async () => (await status()).channels[1].occupancy).toMatchObject({ connections: 2 })
  })

  it('a minted JWT carries its clientId and role, and is renewed', async () => {
    const { attach, write, unlock, rows, status, sandbox, call, profile, markers } = await connectedConsole({
      format,
      clientId: 'me',
      credential: { type: 'jwt', role: 'admin', ttlSeconds: 600 },
    })
    await attach('a')
    await unlock()
    await write('publish', { channels: ['a'], name: 'n' })
    await expect.poll(rows).toMatchObject([{ clientId: 'me', userClaim: 'admin' }])
    const { identity } = await status()
    expect(identity).toMatchObject({ credential: 'jwt', clientId: 'me', role: 'admin' })
    expect(identity.expiresAt - Date.now()).toBeGreaterThan(500_000)
    await call('sessions.renew', { profile })
    sandbox.faults.expireTokens('me')
    await expect.poll(markers).toMatchObject([{}, { type: 'resumed' }])
  })
})

it('an auth URL is asked with its header, and neither it nor a token is stored or shown', async () => {
  const sandbox = await bench.sandbox()
  const tokens: string[] = []
  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== 'Bearer header-secret' || !request.url.includes('query-secret'))
      return void response.writeHead(403).end()
    tokens.push(await mintJwt(sandbox.key, { clientId: 'from-url', ttlSeconds: 600 + tokens.length }))
    response.writeHead(200, { 'content-type': 'application/jwt' }).end(tokens.at(-1))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  bench.later(() => server.close())
  const secret = {
    kind: 'auth-url',
    secret: `http://127.0.0.1:${server.address().port}/token?s=query-secret`,
    authorization: 'Bearer header-secret',
  }
  const { status, call, close, home, sent, capture } = await connectedConsole(
    { secret, credential: { type: 'auth-url' } },
    sandbox,
  )
  await expect
    .poll(status)
    .toMatchObject({ state: 'connected', identity: { clientId: 'from-url', expiresAt: expect.any(Number) } })
  sandbox.faults.requestReauth()
  const frames = async () => (await call('frames.page', { capture, kinds: ['control-frame'], from: 0, count: 50 })).rows
  await expect.poll(async () => (await frames()).filter(({ action }) => action === 'CONNECTED')).toHaveLength(2)
  for (const { id } of await frames()) await call('frames.detail', { capture, id })
  await call('keys.list')
  await close()
  const secrets = [...tokens, 'query-secret', 'header-secret']
  expect(filesHolding(home, secrets)).toEqual([])
  expect(secrets.filter((text) => JSON.stringify(sent).includes(text))).toEqual([])
})

it('a subscribe-only key watches, and is told the capability that each other thing needs', async () => {
  const sandbox = await bench.sandbox()
  const { attach, rows, call, profile, write, unlock, finished, status } = await connectedConsole(
    { key: sandbox.addKey({ 'mutable:*': ['subscribe'] }) },
    sandbox,
  )
  const channel = await attach('mutable:a')
  const { serials } = await bench.client(sandbox).channels.get(channel).publish('n', 'seen')
  await expect.poll(rows).toMatchObject([{ preview: 'seen' }])
  await unlock()

  const needs = (capability: string) => expect.stringContaining(`needs the \`${capability}\``)
  expect(await finished(call('history.load', { profile, channel, limit: 5 }))).toMatchObject({
    state: 'failed',
    note: needs('history'),
  })
  await expect(call('channels.browse', { profile, prefix: '' })).rejects.toMatchObject({
    message: needs('channel-metadata'),
  })
  expect(await write('publish', { channels: [channel] })).toMatchObject([{ error: { message: needs('publish') } }])
  expect(await write('presence', { channel, action: 'enter', clientId: 'me' })).toMatchObject({
    error: { message: needs('presence') },
  })
  expect(await write('annotate', { channel, action: 'create', serial: serials[0], type: 'a:total.v1' })).toMatchObject({
    error: { message: needs('annotation-publish') },
  })
  await call('channels.attach', { profile, channel: 'other' })
  await expect
    .poll(async () => (await status()).channels[1])
    .toMatchObject({ state: 'failed', reason: { message: needs('subscribe') } })
})

it('several profiles are connected at once, each with its own capture', async () => {
  const first = await connectedConsole()
  const { endpoint, port, tls, key } = await bench.sandbox()
  const { id: keyId } = await first.call('keys.add', { kind: 'api', name: 'second', secret: key })
  const { id: profile } = await first.call('profiles.save', {
    name: 'Second',
    credential: { type: 'key', keyId },
    endpoint,
    port,
    tls,
  })
  await first.call('sessions.connect', { profile })
  await expect.poll(() => first.call('sessions.list')).toMatchObject([{ state: 'connected' }, { state: 'connected' }])
  expect((await first.call('captures.list')).captures).toHaveLength(2)
})
