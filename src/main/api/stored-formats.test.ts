import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { listOf, openConsole } from '../../testing/console.ts'

// A fixture is a data folder as a release wrote it. Never regenerate one: a new format adds another.
it('a data folder in version 1 of every format opens whole', async () => {
  const home = bench.folder()
  cpSync(resolve(import.meta.dirname, '../../../fixtures/home-v1'), home, { recursive: true })
  // Its session is recovered only if opened soon after it was written, and then against a server of our own.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-12-20T07:43:30Z'), shouldAdvanceTime: true })
  onTestFinished(() => void vi.useRealTimers())
  const profiles = join(home, 'profiles.json')
  const { port } = await bench.sandbox()
  writeFileSync(profiles, readFileSync(profiles, 'utf8').replace(/"port": \d+/, `"port": ${port}`))

  const { call } = await openConsole(home)
  expect(await call('keys.list')).toMatchObject({
    keys: expect.arrayContaining([expect.objectContaining({ name: 'orders', channels: ['orders*'] })]),
    unreadable: [],
  })
  expect(await call('profiles.list')).toMatchObject([{ name: 'Staging', readOnly: true }])
  expect(await call('preferences.read')).toEqual({
    searches: ['refund'],
    channels: [{ channel: 'orders', ignored: ['/at'], pinned: ['/total'] }],
  })
  const [{ id: capture }] = (await call('captures.list')).captures
  expect(await listOf(call, capture).previews()).toEqual(['{"total":127}', 'here'])
  await expect.poll(() => call('sessions.list')).toMatchObject([{ capture, channels: [{ name: 'orders' }] }])
})
