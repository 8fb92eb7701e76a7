import { spawn } from 'node:child_process'
import { createCipheriv, randomBytes, scryptSync } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Bench } from './peers.ts'

export const CLI = resolve(import.meta.dirname, '../../bin/channelscope.js')
const PASSPHRASE = 'correct horse battery'

/** The environment without the developer's own Ably or Channelscope settings. */
export function cleanEnv() {
  const own = /^(ABLY_API_KEY|CHANNELSCOPE_(HOME|PASSPHRASE|CIPHER_KEY|SECRET_STORE)|FORCE_COLOR)$/
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)))
}

export const vaultEnv = (home: string) => ({
  CHANNELSCOPE_HOME: home,
  CHANNELSCOPE_SECRET_STORE: 'vault',
  CHANNELSCOPE_PASSPHRASE: PASSPHRASE,
})

/** As `vaultEnv`, with an empty vault of the lowest cost made beforehand, for tests that are not about the vault. */
export function quickVaultEnv(home: string) {
  const path = join(home, 'vault.json')
  if (!existsSync(path)) {
    mkdirSync(home, { recursive: true })
    writeFileSync(path, (emptyVault ??= sealEmptyVault()))
  }
  return vaultEnv(home)
}

let emptyVault: string | undefined

function sealEmptyVault() {
  const [salt, nonce, cost] = [randomBytes(16), randomBytes(12), { N: 2 ** 14, r: 1, p: 1 }]
  const cipher = createCipheriv('aes-256-gcm', scryptSync(PASSPHRASE, salt, 32, cost), nonce)
  const secrets = Buffer.concat([cipher.update('{}'), cipher.final(), cipher.getAuthTag()])
  return JSON.stringify({
    version: 1,
    kdf: { name: 'scrypt', ...cost, salt: salt.toString('base64') },
    cipher: 'aes-256-gcm',
    nonce: nonce.toString('base64'),
    secrets: secrets.toString('base64'),
  })
}

export const jsonLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))

export const targetArgs = ({ endpoint, port }) => ['--endpoint', endpoint, '--port', String(port), '--no-tls']

/** Starts the built command line. */
export function startCli(bench: Bench, args: string[], env = {}, input?: string | Buffer) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...cleanEnv(), ...env } })
  const seen = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text))
  child.stdin.on('error', () => {}).end(input)
  const ended = once(child, 'close').then(([code]) => ({
    code,
    ...seen,
    get records() {
      return jsonLines(seen.stdout)
    },
  }))
  const stop = () => {
    child.kill('SIGINT')
    return ended
  }
  bench.later(stop)

  async function until(name: 'stdout' | 'stderr', pattern: RegExp) {
    while (!pattern.test(seen[name])) {
      const over = await Promise.race([once(child[name], 'data').then(() => false), ended])
      if (over && !pattern.test(seen[name])) throw new Error(`It ended without printing ${pattern}: ${seen.stderr}`)
    }
    return pattern.exec(seen[name])!
  }
  return { child, ended, stop, until }
}
