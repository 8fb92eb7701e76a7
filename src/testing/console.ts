import { expect } from 'vitest'
import { startConsole } from '../main/api/console.ts'
import { unwrap } from '../shared/errors.ts'
import { bench } from './bench.ts'
import { vaultEnv } from './cli.ts'

/** The whole console without a window. `sent` is everything that a renderer would have been given. */
export async function openConsole(home = bench.folder(), env = {}) {
  const api = await startConsole({ kind: 'browser' }, { ...vaultEnv(home), ...env })
  bench.later(() => api.close())
  const sent: unknown[] = []
  api.subscribe((event) => sent.push(event))
  async function call(method: string, input: unknown = {}) {
    const outcome = JSON.parse(JSON.stringify(await api.request(method, input)))
    sent.push(outcome)
    return unwrap(outcome)
  }
  return { home, call, sent, close: api.close }
}

/** A console with a profile that is connected to a sandbox. */
export async function connectedConsole(settings = {}, given?) {
  const sandbox = given ?? (await bench.sandbox())
  const opened = await openConsole()
  const { call } = opened
  const key = await call('keys.add', { kind: 'api', name: 'sandbox', secret: settings.key ?? sandbox.key })
  const { endpoint, port, tls } = sandbox
  const draft = { name: 'Staging', credential: { type: 'key', keyId: key.id }, endpoint, port, tls, ...settings }
  const { id: profile } = await call('profiles.save', draft)
  const { capture } = await call('sessions.connect', { profile })

  const status = async () => (await call('sessions.list')).find((session) => session.profile === profile)
  const channelState = async (channel: string) => (await status()).channels.find(({ name }) => name === channel)?.state
  return {
    ...opened,
    sandbox,
    profile,
    capture,
    status,
    channelState,
    rows: async (scope = {}) => (await call('messages.page', { capture, scope, from: 0, count: 500 })).rows,
    async attach(channel: string, options = {}) {
      await call('channels.attach', { profile, channel, ...options })
      await expect.poll(() => channelState(channel)).toBe('attached')
    },
  }
}
