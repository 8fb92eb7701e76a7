import { expect, it, vi } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { connectedConsole, openConsole } from '../../testing/console.ts'
import { newCipherKey } from '../../testing/peers.ts'

const ROLES = { order: ['support', 'admin'], minimums: [{ tool: 'refund', role: 'admin' }] }

it('answers a request in its own form and encryption, once, and only when unlocked', async () => {
  const { call, sent, profile, capture, sandbox, attach, unlock } = await connectedConsole({
    clientId: 'night-shift',
    credential: { type: 'jwt', role: 'support' },
    roles: ROLES,
  })
  const key = newCipherKey()
  await call('keys.add', { kind: 'cipher', name: 'agents', secret: key.toString('base64') })
  await attach('ai:desk')
  const channel = bench.client(sandbox).channels.get('ai:desk', { cipher: { key } })
  const answers = []
  await channel.subscribe('approval-response', ({ data, extras, clientId }) => answers.push({ data, extras, clientId }))
  await channel.publish({
    name: 'approval-request',
    data: { tool: 'refund', arguments: { amount: 5 } },
    extras: { headers: { toolCallId: 'new' } },
  })
  await expect
    .poll(() => sent.find((event) => event.type === 'notice'))
    .toMatchObject({ body: 'A tool call on ai:desk' })
  await channel.publish('approval-request', { requestId: 'old', action: 'resend', parameters: {} })
  await expect.poll(async () => (await call('agents.inbox', { capture })).pendingCount).toBe(2)

  const decide = (id, decision) => call('agents.decide', { profile, channel: 'ai:desk', id, decision })
  await expect(decide('new', 'approved')).rejects.toThrow('read-only')
  await unlock()
  expect(await decide('new', 'approved')).toMatchObject({ result: 'ack', key: 'agents' })
  await decide('old', 'rejected')
  await expect
    .poll(() => answers)
    .toEqual([
      {
        clientId: 'night-shift',
        data: { decision: 'approved' },
        extras: { headers: { toolCallId: 'new' }, userClaim: 'support' },
      },
      { clientId: 'night-shift', data: { requestId: 'old', decision: 'rejected' }, extras: { userClaim: 'support' } },
    ])
  const flags = async () =>
    Object.fromEntries(
      (await call('agents.inbox', { capture })).decided.map(({ id, decisions }) => [id, decisions[0].underRole]),
    )
  await expect.poll(flags).toEqual({ new: true, old: false })
  await expect(decide('old', 'approved')).rejects.toThrow('already rejected by night-shift')
})

it('joins a response late, and fetches its citations', async () => {
  const { call, profile, capture, sandbox, attach, finished } = await connectedConsole()
  const channel = bench.client(sandbox, { clientId: 'bot' }).channels.get('ai:desk')
  await channel.publish('user-input', { promptId: 'p', text: 'Colour?' })
  const [serial] = (
    await channel.publish({ name: 'agent-response', data: 'The ', extras: { headers: { promptId: 'p' } } })
  ).serials
  await channel.appendMessage({ serial, data: 'sky ' })
  await channel.annotations.publish(serial, {
    type: 'citations:multiple.v1',
    name: 'example.com',
    data: { startOffset: 4, endOffset: 7 },
  })
  await attach('ai:desk')
  await channel.appendMessage({ serial, data: 'is ' })
  await finished(call('history.loadEarlier', { profile, channel: 'ai:desk' }))
  await channel.appendMessage({ serial, data: 'blue.' })
  const responses = async () => (await call('agents.conversation', { capture, scope: {}, from: 0, count: 9 })).responses
  await expect.poll(responses).toMatchObject([{ prompt: { text: 'Colour?' }, parts: [{ text: 'The sky is blue.' }] }])
  for (let times = 0; times < 2; times++)
    await call('agents.loadCitations', { profile, channel: 'ai:desk', id: serial })
  await expect.poll(responses).toMatchObject([{ parts: [{ citations: [{ source: 'example.com', startOffset: 4 }] }] }])
  const { rows } = await call('agents.messages', { capture, channel: 'ai:desk', id: serial, from: 0, count: 9 })
  expect(rows.at(-1).preview).toBe('blue.')
})

it("the demo's agents show each pattern, obey a cancel, and act on a decision", async () => {
  const { call } = await openConsole()
  const { profile, capture } = await call('sessions.connect', { profile: 'demo' })
  await call('profiles.setReadOnly', { id: profile, readOnly: false })
  const responses = async (scope) =>
    (await call('agents.conversation', { capture, scope, from: 0, count: 99 })).responses
  await expect
    .poll(async () => new Set((await responses({ branch: 'ai' })).map(({ protocol }) => protocol)).size)
    .toBe(6)

  for (const [channel, scope] of [
    ['ai:scripted:turns', 'client'],
    ['ai:scripted:runs', 'turn'],
  ]) {
    const { id } = await vi.waitUntil(
      async () => (await responses({ channel })).find(({ status }) => status === 'streaming'),
      10_000,
    )
    await call('agents.cancel', { profile, channel, id, scope })
    await expect
      .poll(async () => (await responses({ channel })).find((each) => each.id === id))
      .toMatchObject({ status: 'cancelled', cancel: { clientId: 'operator', role: 'admin' } })
  }
  const channel = 'ai:scripted:approvals'
  expect(await responses({ channel })).toMatchObject([{ standing: 'waiting' }])
  await call('agents.decide', { profile, channel, id: 'call-1', decision: 'rejected' })
  await expect
    .poll(() => responses({ channel }))
    .toMatchObject([{ status: 'complete', parts: [{ text: expect.stringContaining('was rejected') }] }])
})
