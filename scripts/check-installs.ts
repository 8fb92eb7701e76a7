// Installs the committed tree from a tarball and from a git URL, outside the checkout, and does the main job with each.
// It runs them on the Node that npm runs on, as a user would: `npm run test:install`.
import assert from 'node:assert/strict'
import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { startSandbox } from '../src/sandbox/index.ts'

const PATIENCE_MS = 240_000
const folder = mkdtempSync(join(tmpdir(), 'channelscope-install-'))
const hostNode = process.env.npm_node_execpath ?? process.execPath
const sandbox = await startSandbox()
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|CHANNELSCOPE_)/.test(name)),
  ),
  PATH: [
    dirname(hostNode),
    ...(process.env.PATH ?? '').split(delimiter).filter((path) => !path.includes('node_modules')),
  ].join(delimiter),
  ABLY_API_KEY: sandbox.key,
  CHANNELSCOPE_CIPHER_KEY: randomBytes(32).toString('base64'),
  CHANNELSCOPE_HOME: join(folder, 'home'),
  CHANNELSCOPE_SECRET_STORE: 'vault',
}

const run = async (command: string, args: string[], cwd = folder): Promise<string> =>
  (await promisify(execFile)(command, args, { cwd, env, timeout: PATIENCE_MS })).stdout

async function running<Result>(
  command: string,
  args: string[],
  work: (child: ChildProcessWithoutNullStreams) => Promise<Result>,
): Promise<Result> {
  const child = spawn(command, args, { cwd: folder, env, timeout: PATIENCE_MS })
  const exited = once(child, 'exit')
  try {
    return await Promise.race([work(child), exited.then(() => assert.fail(`${args[0]} ended early`))])
  } finally {
    child.kill('SIGINT')
    await exited
  }
}

async function check(name: string, source: string): Promise<void> {
  const prefix = join(folder, name)
  mkdirSync(prefix)
  // Without --install-links, npm leaves a global install from git as a link to a clone that it then deletes.
  const flags = ['--global', '--install-links', '--prefix', prefix, '--no-audit', '--no-fund', '--prefer-offline']
  await run('npm', ['install', ...flags, source])
  const command = join(prefix, 'bin', 'channelscope')
  const target = ['--endpoint', sandbox.endpoint, '--port', `${sandbox.port}`, '--no-tls']
  const capture = join(folder, `${name}.channelscope`)

  await run(command, ['publish', name, '{"total":127.0}', ...target])
  assert.match(
    await run(command, ['tail', name, '--rewind', '1', '--count', '1', '--capture', capture, ...target]),
    /"data":\{"total":127\.0\},"key"/,
  )
  assert.match(await run(command, ['decrypt', capture]), /"data":\{"total":127\.0\},"key"/)
  await running(command, ['open', '--demo', '--browser', '--no-open'], async ({ stdout }) => {
    const url = String(await once(stdout, 'data')).trim()
    const [script = ''] = /assets\/[\w-]+\.js/.exec(await (await fetch(url)).text()) ?? []
    assert.equal((await fetch(new URL(`/${script}`, url))).status, 200)
  })
  console.log(
    `Installed from the ${name} on Node ${(await run('node', ['-v'])).trim()}: publish, tail, decrypt and open --demo work.`,
  )
}

try {
  const tarball =
    (await run('npm', ['pack', '--silent', '--pack-destination', folder], process.cwd())).trim().split('\n').at(-1) ??
    ''
  await check('tarball', join(folder, tarball))
  await check('git-url', `git+${pathToFileURL(process.cwd()).href}`)
} finally {
  await sandbox.close()
  rmSync(folder, { recursive: true, force: true })
}
