import { execFileSync, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { statSync } from 'node:fs'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { startCli, vaultEnv } from '../../testing/cli.ts'
import { connectedConsole, listOf, numbers, openConsole, publishNumbers } from '../../testing/console.ts'

const canLimitFiles = spawnSync('prlimit', ['--version']).status === 0
/** The system then refuses to let this process's files grow, as it does on a full disk. */
const limitFiles = (bytes: number | string) => execFileSync('prlimit', ['--pid', `${process.pid}`, `--fsize=${bytes}:`])

it.skipIf(!canLimitFiles)(
  'says so when the disk is full, keeps what it had, and goes on with the gap marked',
  async () => {
    const { call, capture, sandbox, attach, status, previews, list } = await connectedConsole()
    await attach('orders')
    const channel = bench.client(sandbox).channels.get('orders')
    await publishNumbers(channel, 0, 10)
    await expect.poll(previews).toEqual(numbers(0, 10))

    bench.later(() => limitFiles('unlimited'))
    limitFiles(statSync(`${(await call('captures.summary', { id: capture })).path}-wal`).size)
    await publishNumbers(channel, 10, 10)
    await expect.poll(status).toMatchObject({
      state: 'connected',
      recordingError: expect.stringContaining('the disk is full'),
      unrecorded: expect.toSatisfy((count) => count > 10),
    })
    expect(await previews()).toEqual(numbers(0, 10))

    limitFiles('unlimited')
    await publishNumbers(channel, 20, 10)
    await expect.poll(previews).toEqual([...numbers(0, 10), ...numbers(20, 10)])
    expect((await list('wire', { channel: 'orders' }))[11]).toMatchObject({ type: 'unrecorded', count: 10 })
    expect((await status()).recordingError).toBeUndefined()
  },
)

it('keeps its connection and its recording when the capture worker dies', async () => {
  const started = new Promise((resolve) => process.once('worker', resolve))
  const { sandbox, attach, status, previews } = await connectedConsole()
  await attach('orders')
  const { connectionId } = await status()
  const channel = bench.client(sandbox).channels.get('orders')
  await publishNumbers(channel, 0, 10)
  await expect.poll(previews).toEqual(numbers(0, 10))
  await (await started).terminate()
  await publishNumbers(channel, 10, 10)
  await expect.poll(previews).toEqual(numbers(0, 20))
  expect(await status()).toMatchObject({ state: 'connected', connectionId })
})

it('rolls over at the size cap, with every delta readable, and deletes only what the operator asked it to', async () => {
  const { call, sandbox, attach, status, sent, capture: first } = await connectedConsole()
  await call('captures.setLimits', { capMiB: 1 })
  await attach('orders', { delta: true })
  const channel = bench.client(sandbox).channels.get('orders')
  const steady = 'the same words '.repeat(2000)
  const captures = async () => (await call('captures.list')).captures.reverse()
  let count = 0
  while ((await captures()).length < 3)
    await channel.publish('n', `${count++} ${randomBytes(12_000).toString('base64')} ${steady}`)
  const read = async () => (await Promise.all((await captures()).map(({ id }) => listOf(call, id).rows()))).flat()
  await expect.poll(async () => (await read()).map(({ preview }) => preview.split(' ')[0])).toEqual(numbers(0, count))
  expect((await read()).filter(({ delta }) => delta).length).toBeGreaterThan(0)
  expect(sent).toContainEqual(expect.objectContaining({ type: 'rolled-over', from: first }))

  await call('captures.setLimits', { capMiB: 100, keepMiB: 1 })
  const left = (await captures()).map(({ id }) => id)
  expect(left).toContain((await status()).capture)
  expect(left).not.toContain(first)
})

it('loses no key or profile when the app and the command line write at once', async () => {
  const { call, home } = await openConsole()
  const { id: keyId } = await call('keys.add', { kind: 'api', name: 'api', secret: 'app.key:secretsecretsecret' })
  const cli = async (...args: string[]) => expect((await startCli(bench, args, vaultEnv(home)).ended).code).toBe(0)
  let running = true
  const theirs = Promise.all(
    numbers(0, 3).flatMap((n) => [
      cli('keys', 'generate', `cli ${n}`),
      cli('profiles', 'add', `cli ${n}`, '--key', 'api'),
    ]),
  ).finally(() => (running = false))
  let count = 0
  for (; running; count++) {
    await call('keys.generate', { name: `app ${count}`, bits: 128 })
    await call('profiles.save', { name: `app ${count}`, credential: { type: 'key', keyId } })
    await new Promise((resolve) => setTimeout(resolve, 50))
  }
  await theirs
  const reopened = await openConsole(home)
  const { keys, unreadable } = await reopened.call('keys.list')
  expect([keys.length, unreadable, (await reopened.call('profiles.list')).length]).toEqual([count + 4, [], count + 3])
})
