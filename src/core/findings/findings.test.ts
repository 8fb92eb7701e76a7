import { createCipheriv } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { KNOWN_ERROR_CODES } from '../../shared/error-codes.ts'
import { diagnoseHar, receive, send, socket } from '../../testing/har.ts'
import { sealed, seededBytes } from '../../testing/messages.ts'
import { decision, heartbeat, observed, request, run, token } from '../../testing/observations.ts'
import { CipherKey } from '../codec/cipher-key.ts'
import { Keyring } from '../codec/keyring.ts'
import { Diagnosis } from './diagnosis.ts'
import { markdownReport } from './report.ts'
import { RULES } from './rules/index.ts'

const [KEY, OTHER_KEY] = [seededBytes('one'), seededBytes('other')]
const POLICY = { order: ['user', 'admin'], minimums: [{ tool: '*', role: 'admin' }] }
const channel = 'orders'

const inMessages = (messages, { keys = [KEY], ours = false } = {}) =>
  observed(new Diagnosis(ours), messages, new Keyring(keys.map((key) => new CipherKey('main', key)))).findings(
    true,
    POLICY,
  ).findings

const secret = (n, fields = {}, key = KEY) => sealed(key, `secret number ${n}`, 'utf-8/', fields)

function withIv(text: string, fields = {}) {
  const iv = Buffer.alloc(16, 7)
  const cipher = createCipheriv('aes-256-cbc', KEY, iv)
  return {
    ...fields,
    encoding: 'utf-8/cipher+aes-256-cbc/base64',
    data: Buffer.concat([iv, cipher.update(text), cipher.final()]).toString('base64'),
  }
}

const connected = (at, connectionId, more = {}) =>
  receive(at, { action: 4, connectionId, connectionDetails: { maxMessageSize: 16_384 }, ...more })
const attach = (at, flags = 0, params?) => [
  send(at, { action: 10, channel, params }),
  receive(at, { action: 11, channel, flags }),
]
const opened = [connected(0, 'c1'), ...attach(0)]
const beat = (at) => receive(at, { action: 0 })
const publish = (at, msgSerial, data = 'hello') => send(at, { action: 15, channel, msgSerial, messages: [{ data }] })
const enter = (at, msgSerial) => send(at, { action: 14, channel, msgSerial, presence: [{ action: 2 }] })
const ack = (at, msgSerial) => receive(at, { action: 1, msgSerial, count: 1 })
const nack = (at, msgSerial, code) => receive(at, { action: 2, msgSerial, count: 1, error: { code, message: 'No' } })
const deliver = (at, message) =>
  receive(at, { action: 15, channel, messages: [{ timestamp: 1_790_000_000_000 + at * 1000, ...message }] })
const expired = (at) => receive(at, { action: 6, error: { code: 40142, message: 'Token expired' } })
const RESUMED = 4
const reconnections = (count, apart) =>
  Array.from({ length: count + 1 }, (_, n) => socket([connected(n * apart, 'c1')]))
const flaps = (away) =>
  [0, 1, 2].flatMap((n) =>
    [3, 2].map((action) => ({ kind: 'presence', action, time: n * 15_000 + (action === 2 ? away : 0) })),
  )
const started = (id, input) => run('ai-run-start', { 'run-id': id, 'input-codec-message-id': input })
const twice = (fields) => [
  { connectionId: 'c1', data: { order: 12345 } },
  { connectionId: 'c2', data: { order: 12345 }, ...fields },
]

/** For each rule, what it must name, and what it must pass over. */
const CASES = {
  'plaintext-on-encrypted': {
    fires: [
      () => inMessages([{ data: 'clear', clientId: 'till' }, secret(1)]),
      () => inMessages([secret(1), { data: 'clear' }, secret(2)]),
    ],
    misses: [
      () => inMessages([secret(1), { clientId: 'till' }, { channel: 'other', data: 'clear' }]),
      () => inMessages([{ data: 'before the upgrade' }, secret(1)]),
    ],
  },
  'iv-reuse': {
    fires: [() => inMessages([withIv('one'), withIv('two')], { keys: [] })],
    misses: [
      () => inMessages([withIv('forwarded'), withIv('forwarded', { channel: 'copy' })]),
      () => inMessages([withIv('one', { serial: 's' }), withIv('one, two', { serial: 's', action: 1 })]),
    ],
  },
  undecryptable: {
    fires: [() => inMessages([secret(1), secret(2, {}, OTHER_KEY)]), () => inMessages([secret(1)], { keys: [] })],
    misses: [() => inMessages([secret(1), secret(2, {}, OTHER_KEY)], { keys: [KEY, OTHER_KEY] })],
  },
  'continuity-lost': {
    fires: [
      () => diagnoseHar(socket(opened), socket([connected(200, 'c2'), ...attach(200)])),
      () =>
        diagnoseHar(
          socket(opened),
          socket([connected(200, 'c2', { error: { code: 80008, message: 'Expired' } })], '&resume=x'),
        ),
    ],
    misses: [
      () => diagnoseHar(socket(opened), socket([connected(9, 'c1'), ...attach(9, RESUMED)], '&resume=x')),
      () =>
        diagnoseHar(
          socket([...opened, send(1, { action: 12, channel }), receive(1, { action: 13, channel }), ...attach(5)]),
        ),
    ],
  },
  'not-reattached': {
    fires: [() => diagnoseHar(socket(opened), socket([connected(200, 'c2'), beat(215)]))],
    misses: [
      () => diagnoseHar(socket(opened), socket([connected(200, 'c2')])),
      () =>
        diagnoseHar(socket([...opened, send(1, { action: 12, channel })]), socket([connected(200, 'c2'), beat(215)])),
    ],
  },
  unacknowledged: {
    fires: [
      () => diagnoseHar(socket([...opened, publish(1, 0), beat(16)])),
      () => diagnoseHar(socket([...opened, publish(1, 0), nack(1, 0, 50000)])),
      () =>
        diagnoseHar(
          socket([...opened, publish(1, 0)]),
          socket([connected(2, 'c2'), publish(3, 0, 'another'), ack(3, 0)]),
        ),
    ],
    misses: [
      () => diagnoseHar(socket([...opened, publish(1, 0), beat(2)])),
      () =>
        diagnoseHar(
          socket([...opened, publish(1, 5)]),
          socket([connected(2, 'c2'), publish(3, 0), ack(3, 0), beat(60)]),
        ),
    ],
  },
  'reauth-ignored': {
    fires: [() => diagnoseHar(socket([...opened, receive(1, { action: 17 }), expired(31)]))],
    misses: [
      () =>
        diagnoseHar(socket([...opened, receive(1, { action: 17 }), send(2, { action: 17, auth: {} }), expired(600)])),
    ],
  },
  'duplicate-delivery': {
    fires: [
      () =>
        diagnoseHar(
          socket([...opened, deliver(1, { id: 'm' }), ...attach(2, 2, { rewind: '1' }), deliver(2, { id: 'm' })]),
        ),
    ],
    misses: [
      () => inMessages([{ id: 'm', origin: 'history' }, { id: 'm' }, { id: 'm', origin: 'backlog' }], { ours: true }),
    ],
  },
  'duplicate-publish': {
    fires: [() => inMessages(twice({}))],
    misses: [
      () => inMessages(twice({ time: 9000 })),
      () => inMessages(twice({ connectionId: 'c1' })),
      () => inMessages(twice({ headers: { for: 'other' } })),
    ],
  },
  'delta-broken': {
    fires: [
      () =>
        diagnoseHar(
          socket([
            ...opened,
            deliver(1, { id: 'b', data: 'AAAA', encoding: 'vcdiff/base64', extras: { delta: { from: 'a' } } }),
          ]),
        ),
    ],
    misses: [() => inMessages([{ data: 'not base64!', encoding: 'base64' }])],
  },
  'presence-flapping': {
    fires: [() => inMessages(flaps(500))],
    misses: [() => inMessages(flaps(10_000)), () => inMessages(flaps(500).slice(2))],
  },
  'presence-not-restored': {
    fires: [
      () =>
        diagnoseHar(
          socket([...opened, enter(1, 0), ack(1, 0)]),
          socket([connected(200, 'c2'), enter(200, 0), nack(200, 0, 91003)]),
        ),
    ],
    misses: [() => diagnoseHar(socket([...opened, enter(1, 0), nack(1, 0, 91003)]))],
  },
  'connection-flapping': {
    fires: [() => diagnoseHar(...reconnections(4, 10))],
    misses: [() => diagnoseHar(...reconnections(3, 10)), () => diagnoseHar(...reconnections(9, 60))],
  },
  'clock-skew': {
    fires: [
      () => inMessages([{ delay: -60_000 }]),
      () => inMessages([{ delay: 60_000 }, { delay: 60_020, time: 5000 }]),
    ],
    misses: [
      () => inMessages([{ delay: 60_000 }, { delay: 20, time: 61_000 }]),
      () =>
        inMessages([
          { delay: 60_000, origin: 'backlog' },
          { delay: 60_000, origin: 'backlog', time: 5000 },
        ]),
    ],
  },
  'capability-denied': {
    fires: [
      () =>
        diagnoseHar(
          socket([connected(0, 'c1'), receive(1, { action: 9, channel, error: { code: 40160, message: 'Denied' } })]),
        ),
    ],
    misses: [() => diagnoseHar(socket([...opened, expired(9)]))],
  },
  'rate-limited': {
    fires: [() => diagnoseHar(socket([...opened, publish(1, 0), nack(1, 0, 42911)]))],
    misses: [() => diagnoseHar(socket([...opened, publish(1, 0), nack(1, 0, 40013)]))],
  },
  'near-size-limit': {
    fires: [
      () => inMessages([{ data: 'x'.repeat(60_000) }]),
      () => diagnoseHar(socket([...opened, deliver(1, { data: 'x'.repeat(15_000) })])),
    ],
    misses: [
      () => inMessages([{ data: 'xxxx'.repeat(15_000), encoding: 'base64' }]),
      () => inMessages([{ data: 'x'.repeat(70_000) }]),
    ],
  },
  'stream-stalled': {
    fires: [
      () => inMessages([token('r', 'start'), heartbeat(20_000)]),
      () => inMessages([token('r', 'token', 'a'), token('r', 'token', 'b', { time: 40_000 }), token('r', 'stop')]),
    ],
    misses: [
      () => inMessages([token('r', 'start'), heartbeat(9000)]),
      () => inMessages([token('r', 'start'), request('a', { tool: 'x' }), heartbeat(60_000)]),
    ],
  },
  'run-never-ended': {
    fires: [() => inMessages([started('r', 'i'), heartbeat(200_000)])],
    misses: [() => inMessages([started('r', 'i'), run('ai-run-suspend', { 'run-id': 'r' }), heartbeat(200_000)])],
  },
  'run-duplicated': {
    fires: [() => inMessages([started('a', 'i'), started('b', 'i')])],
    misses: [
      () =>
        inMessages([started('a', 'i'), run('ai-run-end', { 'run-id': 'a', 'run-reason': 'error' }), started('b', 'i')]),
    ],
  },
  'approval-waiting': {
    fires: [() => inMessages([request('a', { tool: 'x' }), heartbeat(200_000)])],
    misses: [() => inMessages([request('a', { tool: 'x' }), heartbeat(100_000)])],
  },
  'approval-under-role': {
    fires: [() => inMessages([request('a', { tool: 'x' }), decision('a', 'approved', 'stranger')])],
    misses: [() => inMessages([request('a', { tool: 'x' }), decision('a', 'approved', 'admin')])],
  },
}

describe.each(RULES.map(({ code }) => code))('%s', (code) => {
  it('fires, with advice and evidence', async () => {
    for (const [index, scenario] of CASES[code].fires.entries()) {
      const found = (await scenario()).filter((finding) => finding.code === code)
      expect(found, `case ${index}`).toMatchObject([
        { advice: expect.stringMatching(/\w/), evidence: expect.arrayContaining([expect.anything()]) },
      ])
    }
  })

  it('does not fire on a near miss', async () => {
    for (const [index, scenario] of CASES[code].misses.entries())
      expect(
        (await scenario()).filter((finding) => finding.code === code),
        `case ${index}`,
      ).toEqual([])
  })
})

it('says when a key changed, and groups the repeats', () => {
  const later = Array.from({ length: 50 }, (_, n) => secret(n, { time: 60_000 + n }, OTHER_KEY))
  const [finding, ...others] = inMessages([secret('first'), ...later])
  expect(finding).toMatchObject({
    count: 50,
    message: expect.stringContaining('The key of `agent` changed at 2026-09-21T14:14:20Z'),
  })
  expect([finding.evidence.length, others]).toEqual([20, []])
})

it('writes a report with no payload, secret or live markup', async () => {
  const key = 'appid1.keyid1:aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'
  const denied = receive(1, {
    action: 9,
    channel: 'a`\n# b',
    error: { code: 40160, message: `![x](http://example.com/x) <b> ${key}` },
  })
  const findings = [
    ...(await diagnoseHar(socket([denied]))),
    ...inMessages([secret(1), { data: 'card 4111', clientId: 'till' }]),
  ]
  const report = markdownReport(findings, 0)
  expect(report).toContain('## error: plaintext-on-encrypted on `ai:chat`')
  expect(report).toContain('https://help.ably.io/error/40160')
  expect(report).not.toMatch(/card 4111|secret number|aaaaaaaa|!\[x\]|[^\\]<b>|^# b/m)
})

it('explains at least 60 error codes', () => {
  expect(KNOWN_ERROR_CODES.length).toBeGreaterThanOrEqual(60)
})
