import { expect, it } from 'vitest'
import { bench } from '../testing/bench.ts'
import { startCli, quickVaultEnv } from '../testing/cli.ts'
import { sealed, seededBytes } from '../testing/messages.ts'

const key = seededBytes('transcript')
const extras = { headers: { responseId: 'r', toolCallId: 't' }, userClaim: 'guest' }
const INPUT = [
  { name: 'start' },
  sealed(key, 'Hello', 'utf-8/', { name: 'token' }),
  { name: 'stop' },
  { name: 'approval-request', encoding: 'json', data: '{"tool":"pay","arguments":{"id":9007199254740993}}' },
  { name: 'approval-response', clientId: 'bo', data: { decision: 'approved' } },
].map((message, n) => JSON.stringify({ id: `c:${n}`, channel: 'ai:x', timestamp: 1000 + n, extras, ...message }))

it("prints responses and approvals exactly, flagged by a profile's roles", async () => {
  const env = { ...quickVaultEnv(bench.folder()), CHANNELSCOPE_CIPHER_KEY: key.toString('base64') }
  const cli = (args: string, input?: string) => startCli(bench, args.split(' '), env, input).ended
  await cli('keys add api', 'app.key:secretsecretsecret')
  await cli('profiles add prod --key api')
  expect((await cli('profiles roles prod guest --minimum pay=admin')).stderr).toContain(
    'admin is not among the roles guest',
  )
  await cli('profiles roles prod guest admin --minimum pay=admin')

  const { code, records, stdout } = await cli('transcript - --profile prod', `[${INPUT.toReversed()}]`)
  expect({ code, records }).toMatchObject({
    code: 0,
    records: [
      { channel: 'ai:x', id: 'r', status: 'complete', text: 'Hello', citations: [] },
      {
        channel: 'ai:x',
        toolCallId: 't',
        tool: 'pay',
        decision: 'approved',
        decidedBy: 'bo',
        role: 'guest',
        underRole: true,
      },
    ],
  })
  expect(stdout).toContain('"arguments":{"id":9007199254740993}')
})

it('says what it could not decode, and exits 1', async () => {
  const { code, records, stderr } = await startCli(
    bench,
    ['transcript', '-'],
    quickVaultEnv(bench.folder()),
    INPUT.join('\n'),
  ).ended
  expect([code, records[0].partial, stderr]).toEqual([1, true, expect.stringContaining('1 message not decoded')])
})
