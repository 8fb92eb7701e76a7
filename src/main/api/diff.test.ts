import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, listOf, openConsole, paste } from '../../testing/console.ts'
import { sealed, seededBytes } from '../../testing/messages.ts'
import { json } from '../../testing/readouts.ts'

const PAGE = { from: 0, count: 100 }
const KEY = seededBytes('late')

function timelineOf(call, capture, stream) {
  const rows = async (more = {}) =>
    (await call('diff.steps', { capture, stream, ignored: [], fold: false, ...PAGE, ...more })).rows
  return { rows, steps: async (more?) => (await rows(more)).map(({ kind, summary }) => `${kind} ${summary}`.trim()) }
}

const order = (n, data, clientId = 'till') => ({
  channel: 'orders',
  name: 'order',
  timestamp: n * 1000,
  clientId,
  ...data,
})
const ORDERS = [
  order(1, json({ orderId: 7, total: 10, at: 1 })),
  order(2, json({ orderId: 7, total: 10, at: 2 })),
  order(3, json({ orderId: 7, total: 10, at: 3 })),
  order(4, sealed(KEY, '{"orderId":7,"total":20,"at":3}'), 'safe'),
  order(5, json({ orderId: 7, total: 30, at: 3 }), 'desk'),
  order(6, json({ orderId: 8, total: 1, at: 3 })),
]
const SEVEN = { by: 'data.orderId', channel: 'orders', key: '7' }

it.each([
  ['oldest', ORDERS],
  ['newest', ORDERS.toReversed()],
])('a stream saved %s first shows changes, holes and the history of a field', async (_, messages) => {
  const { call } = await openConsole()
  const capture = await paste(call, messages)
  const { rows, steps } = timelineOf(call, capture, SEVEN)
  const field = { capture, stream: SEVEN, path: '/total' }

  expect((await call('search.fields', { capture, scope: {} })).likelyIds).toEqual(['data.orderId'])
  expect(await call('diff.streams', { capture, scope: {}, by: SEVEN.by, search: '7' })).toMatchObject({
    streams: [{ key: '7', count: 4 }],
    unplaced: 1,
  })
  expect(await steps()).toEqual(['first', 'change at', 'change at', expect.stringMatching(/^hole/), 'change total'])
  expect(await rows({ ignored: ['/at'], fold: true })).toMatchObject([
    { kind: 'first' },
    { kind: 'same', run: 2 },
    { kind: 'hole' },
    { kind: 'change' },
  ])
  expect((await call('diff.values', { ...field, ...PAGE })).rows).toMatchObject([
    { text: '10', time: 1000, clientId: 'till' },
    { hole: true },
    { text: '30', time: 5000, clientId: 'desk' },
  ])

  const [before, after] = (await rows()).slice(2).map(({ id }) => ({ capture, id }))
  expect(await call('diff.compare', { before, after, ignored: [] })).toMatchObject({
    lines: [],
    after: { error: { code: 'no-key' } },
  })
  await call('keys.add', { kind: 'cipher', name: 'late', secret: KEY.toString('hex') })
  expect((await steps()).slice(3)).toEqual(['change total', 'change total'])
  expect((await call('diff.plot', field)).points.map(({ high }) => high)).toEqual([10, 10, 10, 20, 30])
})

it('compares any two messages, across channels', async () => {
  const { call } = await openConsole()
  const capture = await paste(call, [json({ a: 1 }, { channel: 'eu' }), json({ a: 2 }, { channel: 'us' })])
  const [before, after] = (await listOf(call, capture).rows()).map(({ id }) => ({ capture, id }))
  expect(await call('diff.compare', { before, after, ignored: [] })).toMatchObject({
    before: { channel: 'eu' },
    after: { channel: 'us' },
    lines: [{ status: 'changed', path: '/a' }],
  })
})

it('follows the versions of a live message, a presence member and a client, and shows an interruption', async () => {
  const { call, capture, sandbox, attach, markers } = await connectedConsole()
  await attach('ai:chat')
  const client = bench.client(sandbox, { clientId: 'agent' })
  const channel = client.channels.get('ai:chat')
  const [serial] = (await channel.publish('answer', 'Hello')).serials
  await channel.appendMessage({ serial, data: ' there' })
  await channel.updateMessage({ serial, data: 'Goodbye' })
  await channel.deleteMessage({ serial })
  await channel.presence.enter({ busy: false })
  await channel.presence.update({ busy: true })
  await channel.presence.leave({ busy: true })

  const timeline = (by, key) => timelineOf(call, capture, { by, channel: 'ai:chat', key })
  const member = timeline('member', `agent on ${client.connection.id}`)
  await expect.poll(() => member.steps()).toEqual(['first', 'change update: busy', 'change leave'])
  const versions = await timeline('serial', serial).rows()
  expect(versions.map(({ summary }) => summary.split(':')[0])).toEqual(['', expect.any(String), 'update', 'delete'])
  const [before, after] = versions.map(({ id }) => ({ capture, id }))
  expect((await call('diff.compare', { before, after, ignored: [] })).lines).toMatchObject([
    { after: [{ text: 'Hello' }, { text: ' there', changed: true }] },
  ])

  const known = (await markers()).length
  sandbox.faults.dropSockets()
  await expect.poll(async () => (await markers()).length).toBeGreaterThan(known)
  const stream = { by: 'client', channel: 'ai:chat', key: 'agent' }
  const kinds = async () =>
    (await call('diff.scrubber', { capture, stream, ignored: [], fold: false })).marks.map(({ kind }) => kind)
  await expect.poll(kinds).toContain('break')
})
