import { describe, expect, it } from 'vitest'
import { mintJwt } from '../core/auth/mint.ts'
import { bench } from '../testing/bench.ts'
import { startCli, targetArgs, quickVaultEnv } from '../testing/cli.ts'
import { numbers, publishNumbers } from '../testing/console.ts'
import { newCipherKey } from '../testing/peers.ts'

async function setUp() {
  const sandbox = await bench.sandbox()
  const home = quickVaultEnv(bench.folder())
  const start = (args: string[], input?, env = {}) =>
    startCli(bench, [...args, ...targetArgs(sandbox)], { ...home, ABLY_API_KEY: sandbox.key, ...env }, input)
  return {
    sandbox,
    start,
    peer: bench.client(sandbox),
    online: (args: string[], input?, env?) => start(args, input, env).ended,
    offline: (args: string[], input?) => startCli(bench, args, home, input).ended,
  }
}

describe('publish', () => {
  it('sends JSON as typed, text and bytes, with headers, and prints the ACK', async () => {
    const { online } = await setUp()
    const sent = await online([
      'publish',
      'a',
      '{"total":127.0}',
      '--name',
      'paid',
      '--header',
      'n=5',
      '--header',
      'zip=007',
      '--also',
      'b',
    ])
    expect([sent.code, sent.records]).toMatchObject([
      0,
      [
        { channel: 'a', result: 'ack' },
        { channel: 'b', result: 'ack' },
      ],
    ])
    await online(['publish', 'a', '--rest'], 'from a pipe\n')
    await online(['publish', 'a', '--type', 'binary', '--msgpack'], Buffer.of(0, 255))
    const { records, stdout } = await online(['history', 'a', '--direction', 'forwards'])
    expect(records).toMatchObject([
      { name: 'paid', extras: { headers: { n: 5, zip: '007' } } },
      { data: 'from a pipe' },
      { type: 'binary', data: 'AP8=' },
    ])
    expect(stdout).toContain('"total":127.0')
    expect(await online(['publish', 'a'], 'x'.repeat(70_000))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('40009'),
    })
  })

  it("waits for a profile to be unlocked, and encrypts with the channel's key", async () => {
    const { sandbox, offline, peer } = await setUp()
    const key = newCipherKey()
    await offline(['keys', 'add', 'api'], sandbox.key)
    await offline(['keys', 'add', 'orders', '--channel', 'orders'], key.toString('base64'))
    await offline([
      'profiles',
      'add',
      'p',
      '--key',
      'api',
      '--client-id',
      'me',
      '--role',
      'admin',
      ...targetArgs(sandbox),
    ])
    const publish = () => offline(['publish', 'orders', 'secret', '--profile', 'p'])
    expect(await publish()).toMatchObject({ code: 2, stderr: expect.stringContaining('read-only') })
    await offline(['profiles', 'unlock', 'p'])
    expect((await publish()).records).toMatchObject([{ result: 'ack', key: 'orders' }])
    const { items } = await peer.channels.get('orders', { cipher: { key } }).history()
    expect(items).toMatchObject([{ data: 'secret', clientId: 'me', extras: { userClaim: 'admin' } }])
  })

  it('changes and annotates a message, which tail and history then show', async () => {
    const { online, start } = await setUp()
    const [{ serial }] = (await online(['publish', 'mutable:a', 'first'])).records
    const tail = start(['tail', 'mutable:a'])
    await tail.until('stderr', /Attached/)
    await online(['publish', 'mutable:a', 'second', '--update', serial, '--description', 'typo'])
    await online([
      'publish',
      'mutable:a',
      '--annotate',
      serial,
      '--annotation-type',
      'r:distinct.v1',
      '--name',
      'like',
      '--client-id',
      'me',
    ])
    await tail.until('stdout', /message\.summary/)
    expect((await tail.stop()).records).toMatchObject([
      { action: 'message.update', data: 'second', version: { description: 'typo' } },
      { kind: 'annotation', annotationType: 'r:distinct.v1', messageSerial: serial, name: 'like' },
      { action: 'message.summary' },
    ])
    expect((await online(['history', 'mutable:a', '--versions', serial])).records).toHaveLength(2)
    expect((await online(['history', 'mutable:a', '--annotations', serial])).records).toMatchObject([
      { kind: 'annotation' },
    ])
  })
})

describe('tail', () => {
  it('joins history to live messages with no gap or duplicate', async () => {
    const { start, peer } = await setUp()
    const channel = peer.channels.get('a')
    await publishNumbers(channel, 0, 1500)
    const tail = start(['tail', 'a', '--history', '1200', '--count', '1300'])
    await tail.until('stderr', /Attached/)
    await publishNumbers(channel, 1500, 100)
    expect((await tail.ended).records.map(({ data }) => data)).toEqual(numbers(300, 1300))
  })

  it('filters at the server and expands deltas, connected by a token', async () => {
    const { start, peer, sandbox, online } = await setUp()
    const env = { ABLY_API_KEY: '', ABLY_TOKEN: await mintJwt(sandbox.key, { ttlSeconds: 600 }) }
    const tails = [
      start(['tail', 'a', '--filter', "name == 'b'", '--count', '1'], '', env),
      start(['tail', 'a', '--delta', '--count', '2'], '', env),
    ]
    for (const tail of tails) await tail.until('stderr', /Attached/)
    for (const name of ['a', 'b']) await peer.channels.get('a').publish(name, { name, filler: 'same '.repeat(100) })
    const [filtered, deltas] = await Promise.all(tails.map(({ ended }) => ended))
    expect(filtered.records).toMatchObject([{ channel: 'a', name: 'b' }])
    expect(deltas.records).toMatchObject([
      { data: { name: 'a' } },
      { data: { name: 'b' }, extras: { delta: { format: 'vcdiff' } } },
    ])
    expect(await online(['tail', 'a', '--filter', 'name =='])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not JMESPath'),
    })
  })
})

it('history says when it stopped short, and presence and channels list what is there', async () => {
  const { online, peer } = await setUp()
  const channel = peer.channels.get('shop:a')
  await publishNumbers(channel, 0, 5)
  await channel.presence.enterClient('till', { open: true })
  const history = await online(['history', 'shop:a', '--limit', '2', '--start', '5m'])
  expect([history.records.map(({ data }) => data), history.stderr]).toEqual([
    ['4', '3'],
    expect.stringContaining('there are more'),
  ])
  expect((await online(['history', 'shop:a', '--presence'])).records).toMatchObject([
    { kind: 'presence', action: 'enter' },
  ])
  expect((await online(['presence', 'shop:a'])).records).toMatchObject([{ clientId: 'till', data: { open: true } }])
  expect((await online(['channels', 'shop:'])).records).toMatchObject([
    { channel: 'shop:a', occupancy: { presenceMembers: 1 } },
  ])
  expect(await online(['history', 'a', '--start', '1790000000'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not seconds'),
  })
})
