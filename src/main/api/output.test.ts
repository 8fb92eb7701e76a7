import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { quickVaultEnv, startCli } from '../../testing/cli.ts'
import { connectedConsole, listOf } from '../../testing/console.ts'
import { KEY, wires } from '../../testing/forms.ts'
import { filesHolding } from '../../testing/peers.ts'

async function imported(messages) {
  const opened = await connectedConsole()
  await opened.call('keys.add', { kind: 'cipher', name: 'k', secret: KEY.toString('hex') })
  const text = messages.map((message) => JSON.stringify(message)).join('\n')
  const { capture, job } = await opened.call('workbench.read', {
    name: 'pasted',
    base64: Buffer.from(text).toString('base64'),
  })
  return { ...opened, capture, job, ...listOf(opened.call, capture) }
}

it('decrypted text is exported only after the warning, and a shared capture stays encrypted', async () => {
  const { call, capture, finished, job, rows } = await imported(wires('plaintext-0', '=plaintext-1', 'plaintext-2'))
  await finished({ id: job })
  const [, middle, last] = await rows()
  const folder = bench.folder()
  const write = (format, name, more = {}) =>
    call('output.export', {
      capture,
      format,
      slice: { scope: {}, first: middle.id, last: last.id },
      path: join(folder, name),
      ...more,
    })

  await expect(write('csv', 'a.csv')).rejects.toThrow('warning')
  const { path } = await write('capture', 'part.channelscope')
  expect(filesHolding(folder, ['plaintext'])).toEqual([])
  expect(await listOf(call, (await call('captures.open', { path })).capture).previews()).toEqual([
    '=plaintext-1',
    'plaintext-2',
  ])

  expect(await write('csv', 'a.csv', { warned: true })).toMatchObject({ records: 2, undecoded: 0 })
  expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toContain(",'=plaintext-1,")
  await expect(write('jsonl', 'a.csv', { warned: true })).rejects.toMatchObject({ code: 'exists' })
})

it('bookmarks go with their messages into an exported or imported capture, up to the limit', async () => {
  const { call, capture, finished, job, rows } = await imported(wires('a', 'b', 'c', 'd'))
  await finished({ id: job })
  const [a, b, , d] = await rows()
  for (const [{ id }, note] of [
    [a, 'left out'],
    [b, 'it began here'],
    [d, ''],
  ])
    await call('bookmarks.set', { capture, id, note })
  const folder = bench.folder()
  const [part, again, joined] = ['part', 'again', 'joined'].map((name) => join(folder, `${name}.channelscope`))
  const marksIn = async (path) =>
    (await call('bookmarks.list', { capture: (await call('captures.open', { path })).capture })).map(
      ({ preview, bookmark }) => [preview, bookmark],
    )
  const cli = (...args) => startCli(bench, args, quickVaultEnv(bench.folder())).ended
  const marks = [
    ['b', 'it began here'],
    ['d', ''],
  ]

  await call('output.export', { capture, format: 'capture', slice: { scope: {}, first: b.id }, path: part })
  await cli('export', part, '--capture', again)
  await cli('import', part, again, '--capture', joined)
  expect([await marksIn(part), await marksIn(again), await marksIn(joined)]).toEqual([
    marks,
    marks,
    [...marks, ...marks],
  ])

  const full = join(folder, 'full.channelscope')
  expect(await cli('import', ...Array(126).fill(joined), '--capture', full)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('at most 500 bookmarks'),
  })
  expect(await marksIn(full)).toHaveLength(500)
})

it('a replay waits for the unlock, keeps to its pace, and can be cancelled', async () => {
  const hourLater = { ...wires('late')[0], timestamp: 1_790_003_600_000 }
  const { call, capture, finished, job, profile, unlock, sandbox } = await imported([...wires('a', 'b'), hourLater])
  await finished({ id: job })
  const replay = () =>
    call('output.replay', { capture, profile, channel: 'copy', slice: { scope: {} }, pace: { speed: 1 } })
  await expect(replay()).rejects.toMatchObject({ code: 'read-only' })
  await unlock()
  const { id } = await replay()
  await expect.poll(async () => (await call('jobs.list')).at(-1)).toMatchObject({ state: 'running', count: 2 })
  await call('jobs.cancel', { id })
  const { items } = await bench
    .client(sandbox)
    .channels.get('copy', { cipher: { key: KEY } })
    .history()
  expect(items.map(({ data }) => data)).toEqual(['b', 'a'])
})

it('an import reports progress, and keeps what it had when cancelled', async () => {
  const { call, capture, job } = await imported(Array.from({ length: 100_000 }, (_, n) => ({ data: `message ${n}` })))
  await call('jobs.cancel', { id: job })
  await expect.poll(async () => (await call('jobs.list'))[0].count).toBeGreaterThan(0)
  const [{ state, count }] = await call('jobs.list')
  expect([state, (await call('captures.summary', { id: capture })).messages]).toEqual(['cancelled', count])
  expect(count).toBeLessThan(100_000)
})
