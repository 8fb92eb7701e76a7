import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { CaptureHost } from './capture-host.ts'
import { Recorder } from './recorder.ts'

const meta = { name: 'test', createdAt: 1, source: 'live' } as const
const message = (n: number) => ({ kind: 'message', channel: 'a', at: n, body: String(n) })

async function opened() {
  const host = new CaptureHost()
  bench.later(() => host.stop())
  const folder = bench.folder()
  const open = (name: string) => host.open({ mode: 'write', path: join(folder, name), meta })
  return { folder, open, capture: await open('capture') }
}

const bodiesOf = async (capture) =>
  (await capture.call('page', { kinds: ['message', 'marker'] }, 0, 100_000)).rows.map(({ body }) => JSON.parse(body))

it('stores entries in order through the worker, and counts those that it cannot', async () => {
  const { capture } = await opened()
  const recorder = new Recorder(capture)
  for (let n = 0; n < 5000; n++) recorder.add(message(n))
  await recorder.flush()
  expect(await bodiesOf(capture)).toEqual(Array.from({ length: 5000 }, (_, n) => n))

  await capture.call('close')
  recorder.add(message(0))
  await recorder.flush()
  expect(recorder).toMatchObject({ lost: 1, error: expect.stringContaining('closed') })
})

it('keeps its queue bounded while the disk stalls, and marks exactly what it lost', async () => {
  const { capture, folder } = await opened()
  const recorder = new Recorder(capture, { maxWaitingBytes: 100_000 })
  const other = new DatabaseSync(join(folder, 'capture'))
  other.exec('BEGIN IMMEDIATE')
  for (let n = 0; n < 5000; n++) recorder.add(message(n))
  const stored = recorder.flush()
  expect(recorder.waitingBytes).toBeLessThan(101_000)
  expect(recorder.error).toContain('faster than the disk')
  other.close()
  await stored
  recorder.add(message(5000))
  await recorder.flush()

  const kept = 5000 - recorder.lost
  const marker = { type: 'unrecorded', count: recorder.lost, from: kept, reason: expect.anything() }
  expect(await bodiesOf(capture)).toEqual([...Array.from({ length: kept }, (_, n) => n), marker, 5000])
  expect(recorder.error).toBeUndefined()
})

it('goes on once a folder that could not take the next file can', async () => {
  const { capture, folder, open } = await opened()
  const rollover = {
    capBytes: () => (existsSync(join(folder, 'next/capture')) ? Infinity : 1),
    open: () => open('next/capture'),
    done: async () => {},
  }
  const recorder = new Recorder(capture, { rollover })
  async function record(n: number) {
    recorder.startsFile()
    recorder.add(message(n))
    await recorder.flush()
  }
  for (const n of [0, 1, 2]) await record(n)
  expect(recorder).toMatchObject({ lost: 2, error: expect.stringContaining('Cannot write') })
  mkdirSync(join(folder, 'next'))
  await record(3)
  expect([await bodiesOf(capture), await bodiesOf(recorder.capture)]).toMatchObject([
    [0],
    [{ type: 'unrecorded', count: 2 }, 3],
  ])
})
