import { expect, it } from 'vitest'
import { bench } from '../testing/bench.ts'
import { startCli, quickVaultEnv } from '../testing/cli.ts'
import { sealed, seededBytes } from '../testing/messages.ts'

const key = seededBytes('orders')
const WITH_KEY = { CHANNELSCOPE_CIPHER_KEY: key.toString('base64') }
const order = (id, payload, sealingKey = key) =>
  sealed(sealingKey, payload, undefined, { id: `m${id}`, channel: 'orders', name: 'paid', timestamp: id * 1000 })
const ORDERS = [
  order(1, '{"orderId":1,"total":9007199254740992,"at":1}'),
  order(2, '{"orderId":2,"total":5,"at":2}'),
  order(3, '{"at":3,"total":9007199254740993,"orderId":1}'),
  order(4, '{"orderId":2,"total":5,"at":4}'),
]
const cli = (args, messages = ORDERS, env = WITH_KEY) =>
  startCli(bench, args, { ...quickVaultEnv(bench.folder()), ...env }, JSON.stringify(messages)).ended

it('diff prints a line for each changed message, whichever way the file runs', async () => {
  for (const messages of [ORDERS, ORDERS.toReversed()]) {
    expect(await cli(['diff', '-', '--by', 'data.orderId', '--ignore', '/at'], messages)).toMatchObject({
      code: 0,
      stdout:
        '{"channel":"orders","stream":"1","from":"m1","to":"m3","changes":' +
        '[{"op":"replace","path":"/total","before":9007199254740992,"after":9007199254740993}]}\n',
    })
  }
  const { records } = await cli(['diff', '-'])
  expect(records.map(({ stream, to }) => `${stream} ${to}`)).toEqual(['paid m2', 'paid m3', 'paid m4'])
})

it('diff marks what it cannot decode as a hole, and exits 1', async () => {
  const run = await cli(['diff', '-'], [ORDERS[1], order(3, '{}', seededBytes('other')), ORDERS[3]])
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('1 message not decoded') })
  expect(run.records).toMatchObject([
    { to: 'm3', changes: [], error: { code: 'wrong-key' } },
    { from: 'm2', to: 'm4', changes: [{ path: '/at' }] },
  ])
})

it.each([
  [['diff', '-', '--by', 'orderId'], 'data.orderId'],
  [['diff', '-', '--ignore', 'at'], 'JSON Pointer'],
  [['decrypt', '-', '--query', 'data.total > 5'], 'backticks'],
])('%j is refused with advice', async (args, advice) => {
  expect(await cli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(advice) })
})

it('--query, --start and --end choose records, and say what they could not look into', async () => {
  const query = ['--query', "name == 'paid' && data.total < `100`"]
  const ids = async (args) => (await cli(args)).records.map(({ id }) => id)
  expect(await ids(['decrypt', '-', ...query])).toEqual(['m2', 'm4'])
  expect(await ids(['decrypt', '-', '--query', '740993'])).toEqual(['m3'])
  expect((await cli(['export', '-', ...query, '--start', '1970-01-01T00:00:03Z'])).records).toMatchObject([ORDERS[3]])
  expect(await cli(['decrypt', '-', ...query], ORDERS, {})).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('4 messages'),
  })
})
