import { expect } from 'vitest'
import { startConsole } from '../main/api/console.ts'
import { unwrap } from '../shared/errors.ts'
import { bench } from './bench.ts'
import { quickVaultEnv } from './cli.ts'

/** The whole console without a window. `sent` is everything that a renderer would have been given. */
export async function openConsole(home = bench.folder(), env = {}) {
  const api = await startConsole({ kind: 'browser' }, { ...quickVaultEnv(home), ...env })
  bench.later(() => api.close())
  const sent: unknown[] = []
  api.subscribe((event) => sent.push(event))
  async function call(method: string, input: unknown = {}) {
    const outcome = JSON.parse(JSON.stringify(await api.request(method, input)))
    sent.push(outcome)
    return unwrap(outcome)
  }
  return { home, call, sent, close: api.close, wake: api.wake }
}

/** Pastes wire messages into the Workbench, and gives their capture once all are read. */
export async function paste(call, messages: object[]) {
  const base64 = Buffer.from(messages.map((message) => JSON.stringify(message)).join('\n')).toString('base64')
  const { capture, job } = await call('workbench.read', { name: 'pasted', base64 })
  await expect.poll(async () => (await call('jobs.list')).find(({ id }) => id === job).state).toBe('done')
  return capture
}

/** Ways to read the whole message list of a capture. */
export function listOf(call, capture: string) {
  async function list(view = 'wire', scope = {}) {
    const rows = []
    for (let total = 1; rows.length < total;) {
      const page = await call('messages.page', { capture, scope, view, from: rows.length, count: 500 })
      rows.push(...page.rows)
      total = page.total
    }
    return rows
  }
  const rowsIn = async (view: string, scope?: object) =>
    (await list(view, scope)).filter(({ kind }) => kind !== 'marker')
  const previewsIn = async (view: string) => (await rowsIn(view)).map(({ preview }) => preview)
  return {
    list,
    rowsIn,
    previewsIn,
    rows: () => rowsIn('wire'),
    previews: () => previewsIn('wire'),
    markers: async () => (await list()).filter(({ kind }) => kind === 'marker'),
  }
}

export const numbers = (first: number, count: number) => Array.from({ length: count }, (_, n) => String(first + n))

/** Publishes messages whose data is their number. */
export async function publishNumbers(channel, first: number, count: number) {
  const all = numbers(first, count)
  for (let start = 0; start < count; start += 500)
    await channel.publish(all.slice(start, start + 500).map((data) => ({ data })))
}

/** A console with a profile that is connected to a sandbox. */
export async function connectedConsole(settings = {}, given?) {
  const sandbox = given ?? (await bench.sandbox())
  const opened = await openConsole()
  const { call } = opened
  const key = await call('keys.add', {
    kind: 'api',
    name: 'sandbox',
    secret: settings.key ?? sandbox.key,
    ...settings.secret,
  })
  const { endpoint, port, tls } = sandbox
  const draft = {
    name: 'Staging',
    endpoint,
    port,
    tls,
    ...settings,
    credential: { type: 'key', keyId: key.id, ...settings.credential },
  }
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
    ...listOf(call, capture),
    unlock: () => call('profiles.setReadOnly', { id: profile, readOnly: false }),
    write: (what: string, input: object) => call(`write.${what}`, { profile, ...input }),
    /** Waits for a job to end, and gives how it did. */
    async finished(started: Promise<{ id: string }>) {
      const { id } = await started
      const job = async () => (await call('jobs.list')).find((candidate) => candidate.id === id)
      await expect.poll(async () => (await job()).state).not.toBe('running')
      return job()
    },
    async attach(channel: string, options = {}) {
      const attached = await call('channels.attach', { profile, channel, ...options })
      await expect.poll(() => channelState(attached.channel)).toBe('attached')
      return attached.channel
    },
  }
}
