import { createHmac } from 'node:crypto'
import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { itemsOfDelivery } from '../core/integrations/delivery.ts'
import { startReceiver } from '../main/integrations/receiver.ts'
import { ScopeError } from '../shared/errors.ts'
import { MAX_DELIVERY_BYTES } from '../shared/webhooks.ts'
import { bench } from '../testing/bench.ts'
import { startCli, quickVaultEnv } from '../testing/cli.ts'
import { sealed, seededBytes } from '../testing/messages.ts'

const key = seededBytes('webhooks')
const SECRET = 'c2VjcmV0c2VjcmV0c2VjcmV0'
const envelope = (id: string) =>
  JSON.stringify({
    source: 'channel.message',
    channel: 'orders',
    ruleId: 'r',
    messages: [sealed(key, '{"total":127.0}', undefined, { id })],
  })
const signed = (body: string, name = 'app.key') => ({
  'x-ably-key': name,
  'x-ably-signature': createHmac('sha256', SECRET).update(body).digest('base64'),
})

it('records what it has answered for, with each signature, even if it is killed', async () => {
  const home = bench.folder()
  const env = { ...quickVaultEnv(home), CHANNELSCOPE_CIPHER_KEY: key.toString('base64') }
  await startCli(bench, ['keys', 'add', 'api'], env, `app.key:${SECRET}`).ended
  const capture = `${home}/hooks.channelscope`
  const listening = startCli(bench, ['listen', '--capture', capture], env)
  const [url] = await listening.until('stdout', /http:[^"]+/)
  const post = async (body, headers = {}) => (await fetch(url, { method: 'POST', body, headers })).status

  expect([
    await post(envelope('a'), signed(envelope('a'))),
    await post(envelope('b'), signed(envelope('b'), 'key')),
    await post(envelope('c'), signed(envelope('a'))),
    await post(envelope('d')),
    await post(envelope('e'), signed(envelope('e'), 'app.other')),
    await post(envelope('f').slice(0, -9)),
    await post('hello'),
    await post(envelope('g'), { origin: 'https://example.com' }),
    await post(Buffer.alloc(MAX_DELIVERY_BYTES + 1)),
  ]).toEqual([200, 200, 200, 200, 200, 400, 400, 403, 413])
  listening.child.kill('SIGKILL')
  const expected = ['valid', 'valid', 'invalid', 'unsigned', 'unchecked'].map((signature) => ({
    signature,
    channel: 'orders',
    data: { total: 127 },
  }))
  expect((await listening.ended).records.slice(1)).toMatchObject(expected)
  expect((await startCli(bench, ['decrypt', capture], env).ended).records).toMatchObject(expected)
})

it('asks for a delivery again when it could not be stored', async () => {
  const refusals = []
  const receiver = await startReceiver({
    port: 0,
    keysFor: async () => [],
    store: () => Promise.reject(new Error('The disk is full.')),
    refused: (reason) => refusals.push(reason),
  })
  bench.later(receiver.close)
  expect((await fetch(receiver.url, { method: 'POST', body: envelope('a') })).status).toBe(503)
  expect(refusals).toEqual(['It could not be stored. The disk is full.'])
})

it('reads any body or refuses it in our own words', () => {
  const field = fc.constantFrom('items', 'messages', 'presence', 'source', 'data', 'webhookId')
  const body = fc.oneof(
    fc.uint8Array(),
    fc
      .dictionary(field, fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant('channel.lifecycle')))
      .map((value) => JSON.stringify(value)),
  )
  fc.assert(
    fc.property(body, (given) => {
      try {
        expect(itemsOfDelivery(new Map(), Buffer.from(given))).toBeInstanceOf(Array)
      } catch (error) {
        expect(error).toBeInstanceOf(ScopeError)
      }
    }),
  )
})
