import { pbkdf2Sync } from 'node:crypto'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Ably from 'ably'
import { describe, expect, it } from 'vitest'
import { bench } from '../testing/bench.ts'
import { startCli, targetArgs, quickVaultEnv } from '../testing/cli.ts'
import { FORMS, harOf, KEY, SECRETS, TEXTS, wires } from '../testing/forms.ts'
import { sealed, seededBytes } from '../testing/messages.ts'
import { filesHolding } from '../testing/peers.ts'

const withKey = { CHANNELSCOPE_CIPHER_KEY: KEY.toString('base64') }
const VALUES = TEXTS.map((text) => JSON.parse(text))

function setUp() {
  const [home, inputs] = [bench.folder(), bench.folder()]
  return {
    home,
    cli: (args: string[], input?, env = {}) => startCli(bench, args, { ...quickVaultEnv(home), ...env }, input).ended,
    file(name: string, content) {
      writeFileSync(join(inputs, name), content)
      return join(inputs, name)
    },
  }
}

it('import joins files into a capture free of credentials, and export takes part of it out, still encrypted', async () => {
  const { home, cli, file } = setUp()
  const [all, part] = [join(home, 'all.channelscope'), join(home, 'part.channelscope')]
  const imported = await cli([
    'import',
    file('a.har', harOf('msgpack')),
    file('b.log', FORMS['a CloudWatch log'].text),
    '--capture',
    all,
  ])
  expect([imported.code, imported.records]).toMatchObject([0, [{ forms: ['a HAR file'], records: 3 }, { records: 2 }]])
  expect((await cli(['decrypt', all], '', withKey)).records.map(({ direction }) => direction)).toEqual([
    undefined,
    'sent',
    undefined,
    undefined,
    undefined,
  ])

  await cli(['export', all, '--channel', 'orders', '--capture', part])
  const { records } = await cli(['export', part])
  const readBySdk = await Ably.Realtime.Message.fromEncodedArray(records, { cipher: { key: KEY } })
  expect(readBySdk.map(({ data }) => data)).toEqual(VALUES)
  expect(filesHolding(home, [...SECRETS, '"order"'])).toEqual([])

  expect(await cli(['import', all, '--capture', all])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the input too'),
  })
  const none = join(home, 'none.channelscope')
  expect([(await cli(['import', file('notes', 'words'), '--capture', none])).code, existsSync(none)]).toEqual([
    2,
    false,
  ])
})

it('encrypt writes what the SDK reads, and envelopes that decrypt reads', async () => {
  const { cli } = setUp()
  const [wire] = (await cli(['encrypt', '--name', 'paid'], '{"total":1}\n', withKey)).records
  expect(await Ably.Realtime.Message.fromEncoded(wire, { cipher: { key: KEY } })).toMatchObject({
    name: 'paid',
    data: { total: 1 },
  })
  const { stdout } = await cli(['encrypt', '--secret', 'b'], '{"a":1,"b":"hidden"}', withKey)
  expect(stdout).not.toContain('hidden')
  expect((await cli(['decrypt', '-'], stdout, withKey)).records).toMatchObject([
    { data: { a: 1, b: 'hidden' }, secretFields: ['b'] },
  ])
  expect(await cli(['encrypt', 'text'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no key') })
})

it.each(['json', 'msgpack'])("the SDK's own debug log over %s decrypts, in both directions", async (format) => {
  const log: string[] = []
  const client = bench.client(await bench.sandbox(), {
    logLevel: 4,
    logHandler: (line) => log.push(line),
    useBinaryProtocol: format === 'msgpack',
  })
  const channel = client.channels.get('orders', { cipher: { key: KEY } })
  const echoed = new Promise((resolve) => channel.subscribe(resolve))
  await channel.attach()
  await channel.publish({ name: 'paid', data: VALUES[0], extras: { headers: { n: 1 } } })
  await echoed
  const { code, records, stdout, stderr } = await setUp().cli(['decrypt', '-'], log.join('\n'), withKey)
  const expected = { channel: 'orders', name: 'paid', data: VALUES[0], extras: { headers: { n: 1 } } }
  expect([code, records]).toMatchObject([0, [{ ...expected, direction: 'sent' }, expected]])
  expect(stderr).toContain('escapes nothing')
  expect(stdout + stderr).not.toContain(client.options.key)
})

describe('keys', () => {
  it('are derived from a passphrase, or read from a raw file', async () => {
    const { cli, file } = setUp()
    await cli(
      ['keys', 'derive', 'derived', '--kdf', 'pbkdf2', '--salt', 'salt', '--iterations', '1000'],
      'open sesame\n',
    )
    await cli(['keys', 'add', 'raw', '--file', file('raw.key', KEY)])
    const messages = [sealed(pbkdf2Sync('open sesame', 'salt', 1000, 32, 'sha256'), '{}'), ...wires('text')]
    expect((await cli(['decrypt', '-'], JSON.stringify(messages))).records.map(({ key }) => key)).toEqual([
      'derived',
      'raw',
    ])
  })

  it('with two readings are named as both, and never guessed at', async () => {
    const { cli, file } = setUp()
    const short = seededBytes('short', 16)
    const path = file('either.key', short.toString('hex'))
    for (const args of [
      ['keys', 'add', 'k', '--file', path],
      ['encrypt', 'x', '--key-file', path],
    ]) {
      expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(/hex.*128.*raw.*256/) })
    }
    const both = JSON.stringify([sealed(short, '{}'), sealed(Buffer.from(short.toString('hex')), '{}')])
    expect(await cli(['decrypt', '-', '--key-file', path], both)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('two readings'),
    })
  })
})

it('replay needs confirmation, and sends messages again in order with no key', async () => {
  const sandbox = await bench.sandbox()
  const { cli, file } = setUp()
  const input = file('history.json', JSON.stringify([...wires(...TEXTS), { action: 'enter', clientId: 'c' }]))
  const replay = (...more: string[]) =>
    cli(['replay', input, '--to', 'copy', ...targetArgs(sandbox), ...more], '', { ABLY_API_KEY: sandbox.key })
  expect(await replay()).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') })
  expect((await replay('--yes', '--rate', '100')).records).toEqual([{ channel: 'copy', sent: 2, skipped: 1 }])
  const { items } = await bench
    .client(sandbox)
    .channels.get('copy', { cipher: { key: KEY } })
    .history({ direction: 'forwards' })
  expect(items.map(({ data }) => data)).toEqual(VALUES)
})
