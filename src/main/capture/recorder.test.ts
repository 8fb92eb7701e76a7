import { join } from 'node:path'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { CaptureHost } from './capture-host.ts'
import { Recorder } from './recorder.ts'

const meta = { name: 'test', createdAt: 1, source: 'live' } as const

it('stores entries in order through the worker, and counts those that it cannot', async () => {
  const host = new CaptureHost()
  bench.later(() => host.stop())
  const capture = await host.open({ mode: 'write', path: join(bench.folder(), 'capture'), meta })
  const recorder = new Recorder(capture)
  for (let n = 0; n < 5000; n++) recorder.add({ kind: 'message', body: String(n) })
  await recorder.flush()
  expect(await capture.call('page', { kinds: ['message'] }, 'end', 1)).toMatchObject({
    total: 5000,
    rows: [{ body: '4999' }],
  })

  await capture.call('close')
  recorder.add({ kind: 'message', body: 'late' })
  await recorder.flush()
  expect(recorder).toMatchObject({ lost: 1, error: expect.stringContaining('closed') })
})
