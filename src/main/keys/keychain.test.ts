import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { startCli } from '../../testing/cli.ts'
import { sealed } from '../../testing/messages.ts'
import { filesHolding, newCipherKey } from '../../testing/peers.ts'

const hasKeyring = process.platform === 'linux' && spawnSync('gnome-keyring-daemon', ['--version']).status === 0

/** A real GNOME Keyring on a bus of its own, with no display to prompt on, so that the test can lock it. */
async function privateKeychain() {
  const folder = bench.folder()
  const env = { HOME: folder, XDG_DATA_HOME: folder, XDG_RUNTIME_DIR: folder, DISPLAY: '', WAYLAND_DISPLAY: '' }
  const bus = spawn('dbus-daemon', ['--session', '--nofork', '--print-address'], {
    env: { PATH: process.env.PATH, ...env },
  })
  bench.later(() => bus.kill())
  const session = { ...env, DBUS_SESSION_BUS_ADDRESS: String(await once(bus.stdout, 'data')).trim() }
  const options = { env: { PATH: process.env.PATH, ...session } }
  const daemon = spawn('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], options)
  bench.later(() => daemon.kill())
  daemon.stdin.end('test')
  const send = (...args: string[]) =>
    spawnSync('dbus-send', ['--session', '--print-reply', ...args], options).stdout.toString()
  await expect
    .poll(() => send('--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames'))
    .toContain('org.freedesktop.secrets')
  const lock = () =>
    send(
      '--dest=org.freedesktop.secrets',
      '/org/freedesktop/secrets',
      'org.freedesktop.Secret.Service.Lock',
      'array:objpath:/org/freedesktop/secrets/collection/login',
    )
  return { session, lock }
}

describe.runIf(hasKeyring || process.env.CHANNELSCOPE_TEST_EVERYTHING)('the keychain', () => {
  const secret = newCipherKey()
  const message = JSON.stringify(sealed(secret, '{"a":1}'))

  async function setUp() {
    const { session, lock } = await privateKeychain()
    const home = bench.folder()
    // A passphrase is at hand, so that a wrong fall back to the vault would succeed and be seen.
    const env = { ...session, CHANNELSCOPE_HOME: home, CHANNELSCOPE_PASSPHRASE: 'unused' }
    const cli = (args: string[], input?: string, more = {}) => startCli(bench, args, { ...env, ...more }, input).ended
    const added = await cli(['keys', 'add', 'orders'], secret.toString('base64'))
    expect(added.records).toMatchObject([{ name: 'orders', store: 'keychain' }])
    return { home, cli, lock }
  }

  it('keeps a key out of the data folder, gives it back, and deletes it', async () => {
    const { home, cli } = await setUp()
    expect((await cli(['decrypt', '-'], message)).records).toMatchObject([{ data: { a: 1 }, key: 'orders' }])
    expect(filesHolding(home, [secret])).toEqual([])
    expect((await cli(['keys', 'remove', 'orders'])).code).toBe(0)
    expect((await cli(['keys', 'list'])).stdout).toBe('')
  })

  it('is, when locked, an error that changes nothing', async () => {
    const { home, cli, lock } = await setUp()
    const before = readFileSync(join(home, 'keys.json'), 'utf8')
    lock()
    for (const command of [
      ['generate', 'other'],
      ['remove', 'orders'],
    ]) {
      expect(await cli(['keys', ...command])).toMatchObject({ code: 2, stderr: expect.stringContaining('locked') })
    }
    expect((await cli(['decrypt', '-'], message)).records).toMatchObject([
      { error: { message: expect.stringContaining('keychain is locked') } },
    ])
    expect(readFileSync(join(home, 'keys.json'), 'utf8')).toBe(before)
    expect(existsSync(join(home, 'vault.json'))).toBe(false)
  })

  it('gives way to the vault where it is absent', async () => {
    const { home, cli } = await setUp()
    const noBus = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(home, 'no-bus')}` }
    expect((await cli(['keys', 'generate', 'other'], '', noBus)).records).toMatchObject([{ store: 'vault' }])
    expect((await cli(['decrypt', '-', '--key', 'orders'], message, noBus)).stderr).toContain('cannot be reached')
  })
})
