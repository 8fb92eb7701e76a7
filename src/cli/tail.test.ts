import { existsSync } from 'node:fs'
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { WebSocketServer } from 'ws'
import { bench } from '../testing/bench.ts'
import { cleanEnv, CLI, startCli, targetArgs, quickVaultEnv } from '../testing/cli.ts'
import { filesHolding, newCipherKey } from '../testing/peers.ts'

async function setUp() {
  const sandbox = await bench.sandbox()
  const home = bench.folder()
  const key = newCipherKey()
  const env = { ...quickVaultEnv(home), ABLY_API_KEY: sandbox.key, CHANNELSCOPE_CIPHER_KEY: key.toString('base64') }
  return {
    sandbox,
    home,
    key,
    env,
    capture: join(home, 'tail.channelscope'),
    channel: bench.client(sandbox).channels.get('orders', { cipher: { key } }),
    tail: (args: string[], more = {}) =>
      startCli(bench, ['tail', 'orders', ...targetArgs(sandbox), ...args], { ...env, ...more }),
    cli: (args: string[], input?) => startCli(bench, args, env, input).ended,
  }
}

describe('tail', () => {
  it.each([[[]], [['--msgpack']]])('prints and stores exactly --count messages %j', async (flags) => {
    const { sandbox, tail, cli, channel, capture, home, key } = await setUp()
    await channel.publish('first', { canary: 'plaintext-canary' })
    const running = tail(['--rewind', '1', '--count', '3', '--capture', capture, ...flags])
    await running.until('stderr', /Attached/)
    await channel.publish([{ data: 'text' }, { data: Buffer.of(1, 2) }, { data: 'one too many' }])

    const { code, records, stdout } = await running.ended
    expect(code).toBe(0)
    expect(records).toMatchObject([
      { kind: 'message', channel: 'orders', name: 'first', type: 'json', data: { canary: 'plaintext-canary' } },
      { type: 'text', data: 'text' },
      { type: 'binary', data: 'AQI=' },
    ])
    expect((await cli(['decrypt', capture])).stdout).toBe(stdout)
    expect((await cli(['decrypt', '-'], gzipSync(readFileSync(capture)))).stdout).toBe(stdout)
    expect(filesHolding(home, [key, sandbox.key, 'plaintext-canary'])).toEqual([])
  })

  it('connects by profile, and exits 1 without the key', async () => {
    const { sandbox, cli, channel, home } = await setUp()
    await cli(['keys', 'add', 'sandbox'], sandbox.key)
    await cli(['profiles', 'add', 'Local', '--key', 'sandbox', ...targetArgs(sandbox)])
    await channel.publish('locked', 'text')
    const { code, records } = await startCli(
      bench,
      ['tail', 'orders', '--profile', 'local', '--rewind', '1', '--count', '1'],
      quickVaultEnv(home),
    ).ended
    expect([code, records[0].error.code]).toEqual([1, 'no-key'])
  })

  it('goes on over a dropped socket, and ends cleanly on Ctrl-C', async () => {
    const { sandbox, tail, cli, channel, capture } = await setUp()
    const running = tail(['--capture', capture])
    await running.until('stderr', /Attached/)
    sandbox.faults.dropSockets()
    await channel.publish('after', 'the drop')
    await running.until('stdout', /the drop/)
    expect(await running.stop()).toMatchObject({ code: 0, stderr: expect.stringContaining('Connected again') })
    expect((await cli(['decrypt', capture])).records).toHaveLength(1)
  })

  it('ends cleanly when its reader leaves', async () => {
    const { tail, cli, channel, capture } = await setUp()
    const running = tail(['--capture', capture])
    await running.until('stderr', /Attached/)
    running.child.stdout.destroy()
    await channel.publish('unread', 'text')
    expect(await running.ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining('EPIPE') })
    expect(existsSync(`${capture}-wal`)).toBe(false)
    expect((await cli(['decrypt', capture])).records).toMatchObject([{ data: 'text' }])
  })

  it('exits 2 for a wrong key, a closed port, or a file that is not a capture', async () => {
    const { sandbox, tail, capture } = await setUp()
    const wrong = await tail([], { ABLY_API_KEY: `${sandbox.key}-wrong` }).ended
    expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('40101') })
    expect(wrong.stderr).not.toContain(sandbox.key)
    writeFileSync(capture, 'notes')
    expect([(await tail(['--capture', capture]).ended).code, readFileSync(capture, 'utf8')]).toEqual([2, 'notes'])
    await sandbox.close()
    expect(await tail([]).ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Cannot connect to 127.0.0.1'),
    })
  })

  it('works with another server, which has none of the habits of the sandbox', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
    bench.later(() => server.close())
    server.on('connection', (socket) => {
      socket.send('{"action":4,"connectionId":"c","connectionDetails":{"connectionKey":"k"}}')
      socket.on('message', (text) => {
        const { action } = JSON.parse(String(text))
        if (action === 7) socket.close()
        if (action !== 10) return
        socket.send('{"action":11,"channel":"a"}')
        socket.send('not a frame')
        socket.send(
          Buffer.from(
            '{"action":15,"channel":"a","messages":[{"data":{"n":9007199254740993},"extras":{"x":1.0}},{"name":"empty"}]}',
          ),
        )
      })
    })
    await once(server, 'listening')
    const args = ['tail', 'a', '--count', '2', ...targetArgs({ endpoint: '127.0.0.1', port: server.address().port })]
    expect(
      await startCli(bench, args, { ...quickVaultEnv(bench.folder()), ABLY_API_KEY: 'a.b:c' }).ended,
    ).toMatchObject({
      code: 0,
      stdout:
        '{"kind":"message","channel":"a","action":"message.create","extras":{"x":1.0},"type":"json","data":{"n":9007199254740993}}\n' +
        '{"kind":"message","channel":"a","name":"empty","action":"message.create","type":"none"}\n',
    })
  })
})

it.runIf(process.platform === 'linux').each(['', '--json', '--format csv'])(
  'a terminal gets control characters escaped (%s)',
  (flags) => {
    const home = bench.folder()
    const file = join(home, 'hostile.json')
    writeFileSync(file, JSON.stringify({ name: '\u001b]0;title\u0007', data: '\u001b[2J\u009b31m\u202e' }))
    const env = { ...cleanEnv(), ...quickVaultEnv(home), NO_COLOR: '1' }
    // `script` gives the command a real terminal.
    const { stdout } = spawnSync(
      'script',
      ['-qec', `"${process.execPath}" "${CLI}" decrypt "${file}" ${flags}`, '/dev/null'],
      { env, encoding: 'utf8' },
    )
    expect(stdout).toContain('\\u001b[2J\\u009b31m\\u202e')
    expect(stdout).not.toContain('\u001b')
  },
)

it('sandbox prints how to connect first, and its demo decrypts with the keys that it prints', async () => {
  const running = startCli(bench, ['sandbox', '--demo'])
  const [, first, second] = await running.until('stdout', /^(.*)\n(.*)\n/)
  const sandbox = JSON.parse(first)
  expect(sandbox).toEqual({ endpoint: '127.0.0.1', port: expect.any(Number), tls: false, key: expect.any(String) })
  const env = { ABLY_API_KEY: sandbox.key, CHANNELSCOPE_CIPHER_KEY: JSON.parse(second).cipherKeys[0].key }
  const { records } = await startCli(
    bench,
    ['tail', 'orders:eu', '--rewind', '2', '--count', '2', ...targetArgs(sandbox)],
    env,
  ).ended
  expect(records).toMatchObject([{ data: { orderId: expect.any(String) } }, { type: 'json' }])
  expect(await startCli(bench, ['sandbox', '--port', String(sandbox.port)]).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('in use'),
  })
  expect((await running.stop()).code).toBe(0)
})
