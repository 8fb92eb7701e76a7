import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { setTimeout as wait } from 'node:timers/promises'
import { expect, it } from 'vitest'
import { CaptureFile } from '../main/capture/capture-file.ts'
import { Random } from '../sandbox/demo/random.ts'
import { bench } from '../testing/bench.ts'
import { startCli, targetArgs, vaultEnv } from '../testing/cli.ts'

const KILLS = 50
const AT_ONCE = 3

const messagesIn = (path: string) => {
  const file = new CaptureFile({ mode: 'read', path })
  const { rows } = file.page({ kinds: ['message'] }, 0, 1_000_000)
  file.close()
  return rows.map(({ body }) => Number.parseInt(JSON.parse(body).data))
}

async function tailing() {
  const sandbox = await bench.sandbox()
  const folder = bench.folder()
  const env = { ...vaultEnv(folder), ABLY_API_KEY: sandbox.key }
  const tail = (name: string, ...args: string[]) =>
    startCli(bench, ['tail', 'orders', '--capture', join(folder, name), ...targetArgs(sandbox), ...args], env)
  return { folder, tail, channel: bench.client(sandbox).channels.get('orders') }
}

it(
  'killed at 50 random moments, leaves a sound capture with all but its last second',
  { timeout: 180_000 },
  async () => {
    const { folder, tail, channel } = await tailing()
    const publishedAt: number[] = []
    const publisher = setInterval(
      () => channel.publish('n', String(publishedAt.push(Date.now()) - 1)).catch(() => {}),
      4,
    )
    bench.later(() => clearInterval(publisher))
    const random = new Random(9)
    const delays = Array.from({ length: KILLS }, () => random.between(0, 1600))
    let demanding = 0

    async function killOne(number: number) {
      const running = tail(`${number}`)
      const first = Number((await running.until('stdout', /"data":"(\d+)"/))[1])
      await wait(delays[number])
      const killedAt = Date.now()
      running.child.kill('SIGKILL')
      await running.ended

      const stored = messagesIn(join(folder, `${number}`))
      expect(stored).toEqual(stored.map((_, index) => first + index))
      const lastDue = publishedAt.findLastIndex((time) => time < killedAt - 1000)
      if (lastDue >= first) demanding++
      expect(first + stored.length).toBeGreaterThan(lastDue)
      const database = new DatabaseSync(join(folder, `${number}`))
      expect(database.prepare('PRAGMA integrity_check').all()).toEqual([{ integrity_check: 'ok' }])
      database.close()
    }
    await Promise.all(
      Array.from({ length: AT_ONCE }, async (_, lane) => {
        for (let number = lane; number < KILLS; number += AT_ONCE) await killOne(number)
      }),
    )
    expect(demanding).toBeGreaterThan(10)
  },
)

it.each([
  [[], true],
  [['--keep', '2'], false],
])('with --max-size and %j, goes on in new files', async (keep, keepsFirst) => {
  const { folder, tail, channel } = await tailing()
  const running = tail('big.channelscope', '--max-size', '1', '--count', '150', ...keep)
  await running.until('stderr', /Attached/)
  for (let n = 0; n < 150; n++) await Promise.all([channel.publish('n', `${n} ${'x'.repeat(30_000)}`), wait(8)])
  expect((await running.ended).code).toBe(0)
  const files = readdirSync(folder).filter((name) => name.startsWith('big'))
  const stored = files.flatMap((name) => messagesIn(join(folder, name))).sort((one, other) => one - other)
  expect([existsSync(join(folder, 'big.channelscope')), files.length > 2]).toEqual([keepsFirst, keepsFirst])
  expect(stored).toEqual(Array.from({ length: keepsFirst ? 150 : stored.length }, (_, n) => 150 - stored.length + n))
})
