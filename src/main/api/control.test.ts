import { describe, expect, it, vi } from 'vitest'
import { hasAblyData } from '../../testing/ably-data.ts'
import { bench } from '../../testing/bench.ts'
import { startCli, targetArgs, quickVaultEnv } from '../../testing/cli.ts'
import { connectedConsole, listOf } from '../../testing/console.ts'
import { checkingProxy, serve } from '../../testing/openapi.ts'
import { newCipherKey } from '../../testing/peers.ts'
import { ControlClient } from '../integrations/control-client.ts'
import { Control } from '../integrations/control.ts'

async function withAccess(reach = async (sandbox) => sandbox) {
  const opened = await connectedConsole()
  const { call, sandbox } = opened
  const { endpoint, port, tls } = await reach(sandbox)
  const { id: access } = await call('keys.addAccessToken', {
    name: 'account',
    secret: sandbox.accessToken,
    endpoint,
    port,
    tls,
  })
  const [{ id: app }] = await call('control.apps', { access })
  return { ...opened, control: (what, input = {}) => call(`control.${what}`, { access, app, ...input }) }
}

const source = { type: 'channel.message', channelFilter: '' }
const lambda = (authentication, functionName = 'handler') => ({
  ruleType: 'aws/lambda',
  source,
  target: { region: 'eu-west-1', functionName, authentication },
})

it('creates a key, connects with it, is refused outside its capability, and is cut off when it is revoked', async () => {
  const { call, control, unlock, sent, sandbox } = await withAccess()
  const key = { name: 'Reader', capability: { 'chat:*': ['subscribe'] } }
  await expect(control('createKey', { key })).rejects.toThrow('read-only')
  await unlock()
  const { id } = await control('createKey', { key })
  const { id: profile, name, readOnly } = await control('makeProfile', { id })
  expect([name, readOnly]).toEqual(['Sandbox Reader', true])

  await call('sessions.connect', { profile })
  for (const channel of ['chat:a', 'orders']) await call('channels.attach', { profile, channel })
  const status = async () => (await call('sessions.list')).find((session) => session.profile === profile)
  await expect
    .poll(status)
    .toMatchObject({ channels: [{ state: 'attached' }, { state: 'failed', reason: { code: 40160 } }] })
  const { key: secret } = await new Control({ token: sandbox.accessToken, target: sandbox }).secretOfKey(
    sandbox.key.split('.')[0],
    id,
  )
  await control('revokeKey', { id })
  await expect.poll(status).toMatchObject({ state: 'failed', reason: { code: 40131 } })
  expect(await control('keys')).toMatchObject([{ revoked: false }, { id, revoked: true }])
  for (const hidden of [secret.split(':')[1], sandbox.key.split(':')[1], sandbox.accessToken])
    expect(JSON.stringify(sent)).not.toContain(hidden)
})

it('lets a channel be appended to once its namespace has the rule', async () => {
  const { control, unlock, write } = await withAccess()
  await unlock()
  const publish = async (change?) =>
    (await write('publish', { channels: ['chat:a'], content: { type: 'text', text: 'x' }, change }))[0]
  const { serial } = await publish()
  expect(await publish({ action: 'append', serial })).toMatchObject({ error: { code: 93002 } })
  await control('saveNamespace', { namespace: { id: 'chat', mutableMessages: true }, isNew: true })
  expect(await publish({ action: 'append', serial })).toMatchObject({ result: 'ack' })
})

describe.each([
  ['single', true, 'json'],
  ['single', true, 'msgpack'],
  ['single', false, 'json'],
  ['batch', true, 'json'],
  ['batch', true, 'msgpack'],
])('a %s webhook, enveloped %s, in %s', (requestMode, enveloped, format) => {
  it('brings every source to the receiver, signed, where it decrypts', async () => {
    const { call, control, unlock, sandbox } = await withAccess()
    const key = newCipherKey()
    await call('keys.add', { kind: 'cipher', name: 'orders', secret: key.toString('base64') })
    await unlock()
    const { url, capture } = await call('receiver.start')
    const [{ id: signingKeyId }] = await control('keys')
    for (const type of ['message', 'presence', 'lifecycle', 'occupancy'])
      await control('saveRule', {
        rule: {
          ruleType: 'http',
          requestMode,
          source: { type: `channel.${type}`, channelFilter: '^orders:' },
          target: { url, format, enveloped, signingKeyId },
        },
      })

    const client = bench.client(sandbox, { clientId: 'till' })
    await client.channels.get('other').publish('paid', 'not wanted')
    const channel = client.channels.get('orders:zürich', { cipher: { key } })
    await channel.publish('paid', { total: 5 })
    await channel.presence.enter('here')
    const origin = 'webhook-valid'
    await expect.poll(listOf(call, capture).rows).toEqual(
      expect.arrayContaining(
        [
          { origin, channel: 'orders:zürich', name: 'paid', clientId: 'till', preview: '{"total":5}', key: 'orders' },
          { origin, kind: 'presence', action: 'enter', preview: 'here' },
          { origin, channel: '[meta]channel.lifecycle' },
          { origin, channel: '[meta]channel.occupancy' },
        ].map((row) => expect.objectContaining(row)),
      ),
    )
    expect(await listOf(call, capture).previews()).not.toContain('not wanted')
  })
})

it('copies as a Lambda event what an enveloped rule delivers', async () => {
  const { call, control, unlock, sandbox, attach, capture, rows } = await withAccess()
  const delivered = []
  const { port } = await serve((_request, body, response) => delivered.push(JSON.parse(body)) && response.end())
  await unlock()
  for (const channel of ['orders', '[meta]channel.lifecycle']) await attach(channel)
  for (const type of ['message', 'presence', 'lifecycle'])
    await control('saveRule', {
      rule: {
        ruleType: 'http',
        source: { ...source, type: `channel.${type}` },
        target: { url: `http://127.0.0.1:${port}/` },
      },
    })
  const client = bench.client(sandbox, { clientId: 'till' })
  await client.channels.get('orders', { cipher: { key: newCipherKey() } }).publish('paid', { total: 5 })
  await client.channels.get('orders').presence.enter({ at: 'desk' })
  await client.channels.get('new').attach()
  await expect.poll(() => delivered).toHaveLength(3)
  const wanted = async () => (await rows()).filter(({ name }) => name !== 'channel.region.active')
  await expect.poll(wanted).toHaveLength(3)
  for (const { id } of await wanted()) {
    const {
      site: _site,
      ruleId: _ruleId,
      timestamp: _timestamp,
      ...event
    } = JSON.parse((await call('messages.lambdaEvent', { capture, id })).json)
    expect(delivered).toContainEqual(expect.objectContaining(event))
  }
})

it('keeps the secrets of a rule through a change, without showing them', async () => {
  const { control, unlock, sent, sandbox } = await withAccess()
  const authorizations = []
  const { port } = await serve(
    ({ headers }, _body, response) => authorizations.push(headers.authorization) && response.end(),
  )
  await unlock()
  const target = { url: `http://127.0.0.1:${port}/`, headers: [{ name: 'Authorization', value: 'hush-hush-header' }] }
  const hook = await control('saveRule', { rule: { ruleType: 'http', source, target } })
  await control('saveRule', { id: hook.id, rule: { ...hook.draft, source: { ...source, channelFilter: '^a$' } } })
  await bench.client(sandbox).channels.get('a').publish('x', 'y')
  await expect.poll(() => authorizations).toEqual(['hush-hush-header'])
  await expect(
    control('saveRule', { id: hook.id, rule: { ...hook.draft, target: { url: 'http://127.0.0.1:1/' } } }),
  ).rejects.toThrow('secrets of its old host')
  await expect(
    control('saveRule', {
      rule: { ruleType: 'http', source, target: { url: 'https://hooks.invalid/' }, status: 'disabled' },
    }),
  ).rejects.toThrow('only to this machine')

  const { id, draft } = await control('saveRule', {
    rule: lambda({ authenticationMode: 'credentials', accessKeyId: 'AKIA', secretAccessKey: 'hush-hush-aws' }),
  })
  expect(await control('saveRule', { id, rule: { ...draft, status: 'disabled' } })).toMatchObject({
    status: 'disabled',
    destination: 'handler · eu-west-1',
  })
  await expect(control('saveRule', { id, rule: lambda(draft.target.authentication, 'other') })).rejects.toThrow(
    'secret access key is needed',
  )
  await control('rules')
  expect(JSON.stringify(sent)).not.toContain('hush-hush')
})

it('tries a filter, and stops one that would never end', async () => {
  const { call } = await connectedConsole()
  const tried = (filter, channels = ['orders:eu', 'x:orders']) => call('control.tryFilter', { filter, channels })
  expect(await tried('^orders')).toEqual(['orders:eu'])
  await expect(tried('(')).rejects.toThrow('not a regular expression')
  await expect(tried('(a+)+$', [`${'a'.repeat(60)}!`])).rejects.toThrow('was stopped')
})

it.each([
  [401, 'access token was refused'],
  [403, 'lacks the capability'],
  [429, 'Try again in 7 seconds'],
  [503, 'may have been done all the same'],
  [302, 'could not be reached'],
  [200, 'did not answer as the Control API does'],
  ['silence', 'did not answer within 0.2 seconds. It may have been done'],
])('explains %s, and sends a create only once', async (status, text) => {
  let requests = 0
  const token = 'a-very-secret-access-token'
  const target = await serve((_request, _body, response) => {
    requests++
    if (status !== 'silence')
      response
        .writeHead(status, { 'retry-after': '7', location: '/elsewhere' })
        .end(JSON.stringify({ message: `No to ${token}` }))
  })
  const failure = await new Control({ token, target, ...(status === 'silence' && { patienceMs: 200 }) })
    .createKey('app', { name: 'k', capability: {} })
    .catch((error) => error.message)
  expect(failure).toContain(text)
  expect(failure).not.toContain(token)
  await expect.poll(() => requests).toBe(1)
  expect(() => new ControlClient({ token, target: { tls: false } })).toThrow('never sent without TLS')
})

it('pages statistics that count what happened', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2031-03-31T23:00:00Z') })
  bench.later(() => vi.useRealTimers())
  const { call, profile, sandbox, attach, rows, home } = await connectedConsole()
  await attach('orders')
  const channel = bench.client(sandbox).channels.get('orders')
  for (let minute = 0; minute < 70; minute++) {
    vi.setSystemTime(Date.parse('2031-03-31T23:00:00Z') + minute * 60_000)
    await channel.publish('n', 'four')
  }
  await expect.poll(rows).toHaveLength(70)
  const newest = await call('stats.page', { profile, unit: 'minute' })
  const older = await call('stats.page', { profile, unit: 'minute', end: newest.rows.at(-1).time - 1 })
  expect([newest.rows.length, newest.more, older.rows.length, older.more]).toEqual([60, true, 10, false])
  const months = [
    {
      intervalId: '2031-04',
      inProgress: true,
      entries: { 'messages.inbound.all.all.count': 10, 'messages.outbound.all.all.data': 50 },
    },
    {
      intervalId: '2031-03',
      entries: { 'messages.all.all.count': 120, 'connections.all.peak': 2, 'channels.opened': 1 },
    },
  ]
  expect((await call('stats.page', { profile, unit: 'month' })).rows).toMatchObject(months)
  expect(
    (await startCli(bench, ['stats', '--profile', 'Staging', '--unit', 'month'], quickVaultEnv(home)).ended).records,
  ).toMatchObject(months)
})

it('lists an app at the command line', async () => {
  const sandbox = await bench.sandbox()
  const env = quickVaultEnv(bench.folder())
  const cli = (args, input?) => startCli(bench, args, env, input).ended
  await cli(['keys', 'add', 'account', '--control', ...targetArgs(sandbox)], sandbox.accessToken)
  const [{ id }] = (await cli(['app', 'list'])).records
  const { records, stdout } = await cli(['app', 'keys', id])
  expect(records).toMatchObject([{ name: 'Root' }])
  expect(stdout).not.toContain(sandbox.key.split(':')[1])
  expect((await cli(['app', 'namespaces', id])).records).toContainEqual({
    id: 'ai',
    persisted: false,
    mutableMessages: true,
  })
  expect(await cli(['app', 'rules', id])).toMatchObject({ code: 0, stdout: '' })
})

it.skipIf(!hasAblyData)("keeps to Ably's OpenAPI description, in both directions", async () => {
  let proxy
  const { control, unlock } = await withAccess(async (sandbox) => (proxy = await checkingProxy(sandbox)).target)
  await unlock()
  const { id } = await control('createKey', { key: { name: 'k', capability: { '*': ['publish', 'stats'] } } })
  for (const isNew of [true, false])
    await control('saveNamespace', { namespace: { id: 'chat', persisted: isNew }, isNew })
  for (const rule of [
    {
      ruleType: 'http',
      source,
      target: { url: 'http://127.0.0.1:1/', signingKeyId: id, headers: [{ name: 'A', value: 'b' }] },
    },
    lambda({ authenticationMode: 'credentials', accessKeyId: 'AKIA', secretAccessKey: 'secret' }),
    lambda({ authenticationMode: 'assumeRole', assumeRoleArn: 'arn:aws:iam::1:role/r' }),
  ]) {
    const saved = await control('saveRule', { rule: { ...rule, status: 'disabled' } })
    await control('saveRule', { id: saved.id, rule: { ...saved.draft, source: { ...source, channelFilter: 'x' } } })
  }
  await control('revokeKey', { id })
  for (const list of ['keys', 'namespaces', 'rules']) await control(list)
  await expect(control('saveNamespace', { namespace: { id: 'chat' }, isNew: true })).rejects.toThrow('exists')
  await expect(control('keys', { app: 'gone' })).rejects.toThrow('no longer exists')
  expect(proxy.departures).toEqual([])
  expect(proxy.used.size).toBe(14)
})
