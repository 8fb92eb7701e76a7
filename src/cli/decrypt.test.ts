import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { version } from '../../package.json'
import { bench } from '../testing/bench.ts'
import { startCli, vaultEnv } from '../testing/cli.ts'
import { sealed, seededBytes } from '../testing/messages.ts'

const key = seededBytes('orders')
const history = JSON.stringify([
  sealed(key, '{"total":127.0}', undefined, { id: 'a', channel: 'orders' }),
  { id: 'b', data: 'plain' },
])

function setUp() {
  const home = bench.folder()
  return {
    home,
    cli: (args: string[], input?: string, env = {}) =>
      startCli(bench, args, { ...vaultEnv(home), ...env }, input).ended,
  }
}

describe('decrypt', () => {
  it('uses a stored key, a key file or the environment', async () => {
    const { home, cli } = setUp()
    const file = join(home, 'orders.key')
    writeFileSync(file, Buffer.from(`\ufeff${key.toString('hex')}\r\n`, 'utf16le'))
    const byFile = await cli(['decrypt', '-', '--key-file', file], history)
    const byVariable = await cli(['decrypt', '-'], history, { CHANNELSCOPE_CIPHER_KEY: key.toString('base64url') })
    await cli(['keys', 'add', 'orders', '--channel', 'orders*'], `${key.toString('base64')}\n`)
    for (const run of [
      byFile,
      byVariable,
      await cli(['decrypt', '-'], history),
      await cli(['decrypt', '-', '--key', 'orders'], history),
    ]) {
      expect(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('"data":{"total":127.0}') })
      expect(run.records).toMatchObject([
        { id: 'a', channel: 'orders', type: 'json' },
        { id: 'b', type: 'text' },
      ])
    }
    expect(await cli(['decrypt', '-'], history, { CHANNELSCOPE_PASSPHRASE: 'wrong' })).toMatchObject({
      code: 2,
      stdout: '',
    })
  })

  it('prints what it cannot decode too, and exits 1', async () => {
    const { code, records, stderr } = await setUp().cli(['decrypt', '-'], history)
    expect([code, stderr]).toEqual([1, expect.stringContaining('1 of 2 records not decoded')])
    expect(records).toMatchObject([
      { encoding: expect.stringContaining('cipher'), error: { code: 'no-key' } },
      { data: 'plain' },
    ])
  })

  it('names a damaged line and reads on', async () => {
    const run = await setUp().cli(['decrypt', '-', '--format', 'csv'], '{"data":"a"}\n{"data":\n{"data":"=b"}\n')
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('standard input, line 2') })
    expect(run.stdout).toMatch(/^kind,channel,.*\r\n.*,a,.*\r\n.*,'=b,.*\r\n$/)
  })
})

it.each([
  [['decrypt', 'absent.json'], 'no such file'],
  [['decrypt', '.'], 'it is a folder'],
  [['decrypt', '-'], 'It is empty'],
  [['decrypt'], 'missing required argument'],
  [['decrypt', '-', '--key', 'absent'], 'no key named `absent`'],
  [['tail', 'a'], 'ABLY_API_KEY'],
  [['tail', 'a', '--count', '0'], 'whole number'],
  [['tail', 'a', '--rewind', 'soon'], 'rewind is a number'],
  [['keys', 'add', 'empty'], 'The key is empty'],
  [['decrpyt'], 'no command or file'],
])('%j exits 2 and says why', async (args, cause) => {
  expect(await setUp().cli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(cause) })
})

it('never repeats a secret that was put in an argument by mistake', async () => {
  const secret = key.toString('base64')
  for (const args of [
    ['keys', 'add', 'orders', secret],
    ['decrypt', '-', '--key', secret],
    ['decrypt', '-', `--cipher-key=${secret}`],
  ]) {
    const { code, stderr } = await setUp().cli(args)
    expect([code, stderr.includes(secret.slice(0, 20))]).toEqual([2, false])
  }
})

it('keys and profiles are added, listed, renamed and removed', async () => {
  const { cli } = setUp()
  await cli(['keys', 'add', 'prod'], 'app.key:a-secret-of-the-test')
  await cli(['keys', 'generate', 'new', '--bits', '128', '--channel', 'a:*'])
  await cli(['keys', 'rename', 'new', 'newer'])
  const listed = await cli(['keys', 'list'])
  expect(listed.records).toMatchObject([
    { name: 'prod', kind: 'api' },
    { name: 'newer', bits: 128, channels: ['a:*'] },
  ])
  expect(listed.stdout).not.toContain('a-secret')
  await cli(['profiles', 'add', 'Production', '--key', 'prod'])
  expect((await cli(['profiles', 'list'])).records).toMatchObject([{ name: 'Production', tls: true, readOnly: true }])
  await cli(['profiles', 'remove', 'Production'])
  await cli(['keys', 'remove', 'prod'])
  expect((await cli(['keys', 'list'])).records).toHaveLength(1)
})

it('has --version, and --help for every command', async () => {
  const { cli } = setUp()
  expect(await cli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` })
  for (const command of ['open', 'tail', 'decrypt', 'keys', 'profiles', 'sandbox']) {
    expect(await cli([command, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`channelscope ${command}`),
    })
  }
})
