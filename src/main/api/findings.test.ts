import { expect, it, vi } from 'vitest'
import { demoTraffic } from '../../sandbox/demo/demo.ts'
import { Publishers } from '../../sandbox/demo/publishers.ts'
import { AGENT_CHANNELS, DEMO_CHANNELS, DEMO_CIPHER_KEYS, DEMO_ROLE_POLICY } from '../../sandbox/index.ts'
import { bench } from '../../testing/bench.ts'
import { startCli, quickVaultEnv } from '../../testing/cli.ts'
import { connectedConsole, openConsole } from '../../testing/console.ts'
import { harText, receive, send, socket } from '../../testing/har.ts'
import { newCipherKey } from '../../testing/peers.ts'

it('finds nothing in ten minutes of the demo', { timeout: 120_000 }, async () => {
  // The real SDK, sandbox and recorder, with the date moved on by hand.
  vi.useFakeTimers({ toFake: ['Date'] })
  bench.later(() => vi.useRealTimers())
  const { call, sandbox, capture, attach } = await connectedConsole({ roles: DEMO_ROLE_POLICY })
  for (const { name, key, channels } of DEMO_CIPHER_KEYS)
    await call('keys.add', { kind: 'cipher', name, channels, secret: Buffer.from(key).toString('base64') })
  const publishers = new Publishers(sandbox)
  bench.later(() => publishers.close())
  await publishers.connect()
  for (const name of [...DEMO_CHANNELS, ...Object.values(AGENT_CHANNELS)])
    await attach(name, { delta: name === 'inventory:stock' })

  const began = Date.now()
  const seen = new Set()
  let looked = 0
  for (const cue of demoTraffic()) {
    if (cue.at > 600_000) break
    vi.setSystemTime(began + cue.at)
    await publishers.publish(cue)
    // Some findings pass by themselves, so the end alone would not show them.
    if (cue.at - looked < 5000) continue
    looked = cue.at
    for (const { code, message } of (await call('findings.list', { capture })).findings) seen.add(`${code}: ${message}`)
  }
  expect([...seen]).toEqual([])
  expect(await call('findings.list', { capture })).toMatchObject({
    findings: [],
    scanned: expect.toSatisfy((count) => count > 30_000),
  })
})

it('names live faults, marks their messages, and passes over our own rewind and backfill', async () => {
  const { call, profile, capture, sandbox, attach, rows, markers, finished, channelState } = await connectedConsole({
    clientId: 'operator',
  })
  const key = newCipherKey()
  await call('keys.add', { kind: 'cipher', name: 'orders', secret: key.toString('base64') })
  const good = bench.client(sandbox, { clientId: 'good' }).channels.get('orders', { cipher: { key } })
  await good.publish('paid', 'before')
  await attach('orders', { rewind: '5' })
  await good.publish('paid', 'live')
  await finished(call('history.loadEarlier', { profile, channel: 'orders' }))
  await call('channels.detach', { profile, channel: 'orders' })
  await attach('orders', { rewind: '5' })
  await expect.poll(rows).toHaveLength(4)
  const found = async () =>
    (await call('findings.list', { capture })).findings.map(({ code, severity }) => `${severity} ${code}`)
  expect(await found()).toEqual([])

  await bench.client(sandbox, { clientId: 'careless' }).channels.get('orders').publish('paid', 'in the clear')
  await expect.poll(found).toEqual(['error plaintext-on-encrypted'])
  expect((await rows()).at(-1).finding).toEqual({ code: 'plaintext-on-encrypted', severity: 'error' })
  sandbox.faults.refuseResume('operator')
  await expect.poll(found).toContain('error continuity-lost')
  await expect.poll(() => channelState('orders')).toBe('attached')
  await finished(call('history.backfill', { profile, marker: (await markers()).at(-1).id }))
  expect((await call('findings.report', { capture })).markdown).not.toContain('in the clear')
})

it("reads a customer's HAR alike in the console, as a file and as a capture", async () => {
  const channel = 'chat'
  const attached = (at, id) => [
    receive(at, { action: 4, connectionId: id, connectionDetails: {} }),
    send(at, { action: 10, channel }),
    receive(at, { action: 11, channel, flags: 0 }),
  ]
  const har = harText(
    socket([...attached(0, 'a'), send(1, { action: 15, channel, msgSerial: 0, messages: [{ data: 'lost' }] })]),
    socket([...attached(300, 'b'), receive(315, { action: 0 })]),
  )
  const codes = ['continuity-lost', 'unacknowledged']
  const { call, home } = await openConsole()
  const { capture } = await call('workbench.read', {
    name: 'customer.har',
    base64: Buffer.from(har).toString('base64'),
  })
  await expect
    .poll(async () => (await call('findings.list', { capture })).findings.map(({ code }) => code).sort())
    .toEqual(codes)

  const cli = (args: string[], input?: string) => startCli(bench, args, quickVaultEnv(home), input).ended
  await cli(['import', '-', '--capture', `${home}/har.channelscope`], har)
  for (const { code, records } of [
    await cli(['doctor', '-'], har),
    await cli(['doctor', `${home}/har.channelscope`]),
  ]) {
    expect([code, records.map((record) => record.code).sort()]).toEqual([1, codes])
    expect(records[0]).toMatchObject({
      severity: 'error',
      channel,
      message: expect.any(String),
      advice: expect.any(String),
      evidence: [{ kind: 'frame' }],
    })
  }
  expect(await cli(['doctor', '-'], harText(socket(attached(0, 'a'))))).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining('No findings'),
  })
})
