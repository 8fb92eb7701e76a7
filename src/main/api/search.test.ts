import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, numbers, openConsole, paste } from '../../testing/console.ts'
import { KEY } from '../../testing/forms.ts'
import { filesHolding } from '../../testing/peers.ts'

function searchOf(call, capture, search) {
  const place = { capture, scope: {}, search }
  return {
    place,
    status: () => call('search.status', place),
    previews: async () =>
      (await call('messages.page', { ...place, from: 0, count: 500 })).rows.map(({ preview }) => preview),
  }
}

it('searches the live tail across channels, counts what is locked, and leaves no decrypted text on disk', async () => {
  const { call, capture, sandbox, attach, home, close } = await connectedConsole()
  const client = bench.client(sandbox)
  const publish = (channel, total) =>
    client.channels.get(channel, { cipher: { key: KEY } }).publish('paid', { total, who: 'plaintext' })
  for (const channel of ['eu', 'us']) await attach(channel)
  await publish('eu', 150)
  await publish('us', 50)

  const { place, status, previews } = searchOf(call, capture, { query: "name == 'paid' && data.total > `100`" })
  await expect.poll(status).toMatchObject({ state: 'done', matches: 0, locked: 2 })
  await call('keys.add', { kind: 'cipher', name: 'k', secret: KEY.toString('hex') })
  await expect.poll(status).toMatchObject({ state: 'done', matches: 1, locked: 0 })
  await publish('us', 250)
  await expect.poll(previews).toEqual([expect.stringContaining('150'), expect.stringContaining('250')])

  const path = join(bench.folder(), 'found.jsonl')
  await call('output.export', { capture, format: 'jsonl', slice: place, path, warned: true })
  expect(readFileSync(path, 'utf8')).toMatch(/^.*"total":150.*\n.*"total":250.*\n$/)
  expect(filesHolding(home, ['plaintext'])).toEqual([])
  await close()
  expect(filesHolding(home, ['plaintext'])).toEqual([])
})

it('results come with progress, stop when cancelled, and can go on', async () => {
  const { call } = await openConsole()
  const capture = await paste(
    call,
    numbers(0, 30_000).map((data) => ({ data, name: 'n', timestamp: Number(data) })),
  )
  const { place, status } = searchOf(call, capture, { query: '999' })
  await call('search.setCancelled', { ...place, cancelled: true })
  const stopped = await status()
  expect(stopped).toMatchObject({ state: 'cancelled', total: 30_000 })
  expect(stopped.scanned).toBeLessThan(30_000)

  const within = searchOf(call, capture, { query: '999', range: { from: 1000, to: 3000 } })
  await expect.poll(within.status).toMatchObject({ state: 'done' })
  expect(await within.previews()).toEqual(['1999', '2999'])
  expect(await status()).toEqual(stopped)

  await call('search.setCancelled', { ...place, cancelled: false })
  await expect.poll(status).toMatchObject({ state: 'done', scanned: 30_000, matches: 57 })
  await expect(searchOf(call, capture, { query: 'data.total > 1' }).status()).rejects.toThrow('backticks')
})

it('remembers saved searches, and ignored and pinned fields by channel', async () => {
  const { call, home, close } = await openConsole()
  const orders = { channel: 'orders', ignored: ['/updatedAt'], pinned: ['/total'] }
  await call('preferences.setSearches', { searches: ['refund'] })
  await call('preferences.setChannel', orders)
  await expect(call('preferences.setChannel', { ...orders, ignored: ['updatedAt'] })).rejects.toThrow('JSON Pointer')
  await close()
  expect(await (await openConsole(home)).call('preferences.read')).toEqual({ searches: ['refund'], channels: [orders] })
})
