import { describe, expect, it } from 'vitest'
import { CHANNEL_STATES, CONNECTION_STATES } from '../../shared/protocol.ts'
import { bench } from '../../testing/bench.ts'
import { quickVaultEnv } from '../../testing/cli.ts'
import { connectedConsole, listOf, numbers, openConsole, publishNumbers } from '../../testing/console.ts'
import { filesHolding } from '../../testing/peers.ts'
import { openStores } from '../profiles/stores.ts'

const ME = 'operator'

describe.each(['json', 'msgpack'])('over %s', (format) => {
  async function setUp(name = 'a', sandboxOptions = {}) {
    const sandbox = await bench.sandbox(sandboxOptions)
    const opened = await connectedConsole({ format, clientId: ME }, sandbox)
    const channel = bench.client(sandbox).channels.get(name)
    const backfill = (marker) =>
      opened.finished(opened.call('history.backfill', { profile: opened.profile, marker: marker.id }))
    return {
      ...opened,
      channel,
      backfill,
      faults: sandbox.faults,
      retry: () => opened.call('sessions.connect', { profile: opened.profile }),
    }
  }

  it('a rewind marks its backlog, and says when it was cut', async () => {
    const { channel, attach, rows, markers } = await setUp()
    await publishNumbers(channel, 0, 150)
    await attach('a', { rewind: '2m' })
    await expect.poll(rows).toHaveLength(100)
    await channel.publish('live', 'now')
    await expect
      .poll(async () => (await rows()).map(({ origin }) => origin))
      .toEqual([...Array(100).fill('backlog'), undefined])
    expect(await markers()).toMatchObject([
      { type: 'attached', rewind: '2m', backlog: true, reason: { code: expect.any(Number) } },
    ])
  })

  it('a rewind limit caps a rewind by time, and history joins it with no gap or duplicate', async () => {
    const { channel, attach, previews, markers, backfill } = await setUp()
    await publishNumbers(channel, 0, 2300)
    await attach('a', { rewind: '1m', rewindLimit: 5 })
    await publishNumbers(channel, 2300, 2)
    await expect.poll(previews).toEqual(numbers(2295, 7))

    const [marker] = await markers()
    await backfill(marker)
    expect(await markers()).toMatchObject([{ fill: { count: 1000, outcome: 'partial' } }])
    while ((await markers())[0].fill.outcome === 'partial') expect((await backfill(marker)).state).toBe('done')
    expect(await previews()).toEqual(numbers(0, 2302))
  })

  it('10,000 messages across 20 drops are each recorded once, in order', async () => {
    const { channel, attach, faults, rows, previews, markers, call, capture, retry, status } = await setUp()
    await attach('a')
    const total = async () => (await call('captures.summary', { id: capture })).messages
    await channel.client.connection.whenState('connected')
    for (let drop = 0; drop < 20; drop++) {
      // The socket is cut with messages in flight, and more are published while it is down.
      const publishing = Promise.all(numbers(drop * 500, 500).map((data) => channel.publish({ data })))
      await channel.client.connection.ping()
      faults.dropSockets(ME)
      await publishing
      // The SDK would wait a second between quick retries.
      await expect.poll(async () => (await retry(), (await markers()).length)).toBe(drop + 2)
    }
    await expect.poll(total).toBe(10_000)
    expect(await previews()).toEqual(numbers(0, 10_000))
    expect(new Set((await rows()).map(({ origin }) => origin))).toEqual(new Set([undefined]))
    expect((await markers()).map(({ type }) => type)).toEqual(['attached', ...Array(20).fill('resumed')])
    expect((await status()).unrecorded).toBe(0)
  }, 90_000)

  it('a failed resume is marked from when to when, and one backfill closes the gap in place', async () => {
    const { channel, attach, faults, list, previews, markers, backfill, retry } = await setUp()
    await attach('a')
    await publishNumbers(channel, 0, 3)
    await expect.poll(previews).toHaveLength(3)
    faults.refuseResume(ME)
    faults.goDark(ME)
    await publishNumbers(channel, 3, 1200)
    faults.comeBack()
    await expect
      .poll(async () => (await retry(), markers()))
      .toMatchObject([{}, { type: 'gap', reason: { code: expect.any(Number) } }])
    await publishNumbers(channel, 1203, 2)
    await expect.poll(previews).toEqual([...numbers(0, 3), ...numbers(1203, 2)])

    const [, gap] = await markers()
    expect(gap.from).toBeLessThanOrEqual(gap.at)
    expect(await backfill(gap)).toMatchObject({ state: 'done', count: 1200 })
    expect(await previews()).toEqual(numbers(0, 1205))
    expect((await list()).at(-3)).toMatchObject({ type: 'gap', fill: { count: 1200, outcome: 'joined' } })
    await backfill(gap)
    expect(await previews()).toEqual(numbers(0, 1205))
  })

  it('a restart recovers the connection into the same capture, with its key kept as a secret', async () => {
    const { channel, attach, previews, status, close, home, capture, sandbox } = await setUp()
    await attach('a')
    await publishNumbers(channel, 0, 3)
    await expect.poll(previews).toHaveLength(3)
    const { connectionId } = await status()
    await close()
    await publishNumbers(channel, 3, 3)

    const { call, sent } = await openConsole(home)
    await expect.poll(() => call('sessions.list')).toMatchObject([{ state: 'connected', connectionId, capture }])
    await expect.poll(listOf(call, capture).previews).toEqual(numbers(0, 6))
    expect(await listOf(call, capture).markers()).toMatchObject([{ type: 'attached' }, { type: 'resumed' }])

    const [{ profile }] = await call('sessions.list')
    const { secrets } = openStores(quickVaultEnv(home)).keys
    const connectionKey = await secrets.read('vault', `recovery-${profile}`)
    expect(filesHolding(home, [connectionKey, sandbox.key])).toEqual([])
    expect(JSON.stringify(sent)).not.toContain(connectionKey)
    await call('sessions.end', { profile })
    await expect(secrets.vault.read(`recovery-${profile}`)).rejects.toMatchObject({ code: 'not-found' })
  })

  it('history is fetched by range, either way, and a job can be cancelled', async () => {
    const { channel, call, profile, finished } = await setUp('persisted:a')
    await publishNumbers(channel, 0, 2500)
    const load = (query) => call('history.load', { profile, channel: 'persisted:a', limit: 5000, ...query })
    const fetched = async (query) => {
      const job = await finished(load(query))
      return {
        ...job,
        rows: await listOf(call, job.capture).rows(),
        previews: await listOf(call, job.capture).previews(),
      }
    }
    const all = await fetched({})
    expect(all).toMatchObject({ state: 'done', count: 2500, previews: numbers(0, 2500) })
    expect(await fetched({ limit: 3 })).toMatchObject({
      previews: numbers(2497, 3),
      note: expect.stringContaining('holds more'),
    })
    expect((await fetched({ limit: 3, direction: 'forwards' })).previews).toEqual(numbers(0, 3))
    const { timestamp } = all.rows[1200]
    expect((await fetched({ start: timestamp, end: timestamp })).previews).toEqual(
      all.rows.filter((row) => row.timestamp === timestamp).map(({ preview }) => preview),
    )

    const started = await load({})
    await call('jobs.cancel', { id: started.id })
    await expect.poll(async () => (await call('jobs.list')).at(-1)).toMatchObject({ state: 'cancelled', count: 1000 })
  })
})

it('the faults reach every state of the connection and of a channel', async () => {
  const sandbox = await bench.sandbox({ connectionStateTtl: 1500 })
  const { call, profile, capture, attach, status, channelState } = await connectedConsole(
    { clientId: ME, credential: { type: 'jwt' } },
    sandbox,
  )
  const { faults } = sandbox
  const state = async () => (await status()).state
  await attach('a')
  faults.goDark(ME)
  await expect.poll(state).toBe('suspended')
  faults.comeBack()
  await call('sessions.connect', { profile })
  await expect.poll(() => channelState('a')).toBe('attached')
  faults.failChannel('a', ME)
  await expect.poll(() => channelState('a')).toBe('failed')
  await attach('a')
  await call('channels.detach', { profile, channel: 'a' })
  await call('sessions.reconnect', { profile })
  await expect.poll(state).toBe('connected')

  const seen = async (id, channel?) =>
    new Set(
      (await call('states.transitions', { capture: id, channel })).transitions.flatMap(({ from, to }) => [from, to]),
    )
  await expect.poll(() => seen(capture, 'a')).toEqual(new Set(CHANNEL_STATES))
  await expect.poll(() => seen(capture)).toEqual(new Set(CONNECTION_STATES.filter((name) => name !== 'failed')))

  // A pasted token cannot be renewed, so its expiry is the way to `failed`.
  const { token } = await bench.client(sandbox).auth.requestToken({ clientId: 'pasted' })
  const pasted = await connectedConsole(
    { secret: { kind: 'token', secret: token }, credential: { type: 'token' } },
    sandbox,
  )
  await expect.poll(pasted.status).toMatchObject({ state: 'connected', identity: { clientId: 'pasted' } })
  faults.expireTokens('pasted')
  await expect
    .poll(pasted.status)
    .toMatchObject({ state: 'failed', reason: { message: expect.stringContaining('cannot be renewed') } })
})

it('waking from sleep takes a new socket at once, and resumes', async () => {
  const { attach, wake, markers } = await connectedConsole()
  await attach('a')
  wake()
  await expect.poll(markers).toMatchObject([{ type: 'attached' }, { type: 'resumed' }])
})
