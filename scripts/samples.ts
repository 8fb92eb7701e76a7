// Regenerates resources/samples: `npm run samples`. Both are made up, and encrypted with the demo's public keys.
import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { CipherKey } from '../src/core/codec/cipher-key.ts'
import { encode } from '../src/core/codec/encode.ts'
import { KEY_OF_CHANNEL } from '../src/sandbox/demo/channels.ts'
import { Action } from '../src/shared/protocol.ts'

const START = Date.parse('2026-03-02T03:04:00Z')
const channel = 'orders:eu'
const key = new CipherKey('demo-orders', KEY_OF_CHANNEL[channel]?.key ?? new Uint8Array())

function order(second: number, number: number, status: string): object {
  const text = JSON.stringify({ orderId: `ord-${number}`, status, total: 18.5, currency: 'EUR' })
  const iv = createHash('sha256').update(text).digest().subarray(0, 16)
  const timestamp = START + second * 1000 - 40
  return {
    id: `shop:${second}:0`,
    name: `order.${status}`,
    clientId: 'checkout-api',
    timestamp,
    ...encode({ type: 'json', text }, 'json', key, iv),
  }
}

const frame =
  (type: string) =>
  (second: number, value: object): object => ({
    type,
    time: START / 1000 + second,
    opcode: 1,
    data: JSON.stringify(value),
  })
const [send, receive] = [frame('send'), frame('receive')]
const delivered = (second: number, number: number, status: string): object =>
  receive(second, { action: Action.MESSAGE, channel, messages: [order(second, number, status)] })
const attach = (second: number, name: string): object[] => [
  send(second, { action: Action.ATTACH, channel: name }),
  receive(second + 0.05, { action: Action.ATTACHED, channel: name, flags: 0 }),
]
const socket = (second: number, query: string, frames: object[]): object => ({
  startedDateTime: new Date(START + second * 1000).toISOString(),
  request: { method: 'GET', url: `wss://realtime.example/?access_token=sample-token&v=6${query}` },
  response: { status: 101 },
  _webSocketMessages: frames,
})

const entries = [
  socket(0, '', [
    receive(0.1, { action: Action.CONNECTED, connectionId: 'first', connectionDetails: { maxMessageSize: 65_536 } }),
    ...attach(0.2, channel),
    ...attach(0.3, 'notices'),
    delivered(4, 1041, 'placed'),
    delivered(11, 1041, 'paid'),
    receive(30, { action: Action.AUTH }),
    delivered(42, 1042, 'placed'),
    receive(60, { action: Action.DISCONNECTED, error: { code: 40_142, statusCode: 401, message: 'Token expired' } }),
  ]),
  socket(250, '&resume=sample-key', [
    receive(250.1, {
      action: Action.CONNECTED,
      connectionId: 'second',
      connectionDetails: { maxMessageSize: 65_536 },
      error: { code: 80_008, statusCode: 400, message: 'Unable to recover connection' },
    }),
    ...attach(250.2, channel),
    delivered(262, 1042, 'shipped'),
    receive(277, { action: Action.HEARTBEAT }),
  ]),
]
writeFileSync('resources/samples/customer.har', `${JSON.stringify({ log: { version: '1.2', entries } }, null, 2)}\n`)

const requestId = '6f1c2a9e-0000-4000-8000-5a3b7c1d9e20'
const event = {
  source: 'channel.message',
  appId: 'sample',
  channel,
  site: 'eu-west-1-A',
  ruleId: 'rule01',
  messages: [order(11, 1041, 'paid')],
}
writeFileSync(
  'resources/samples/lambda.log',
  [
    `START RequestId: ${requestId} Version: $LATEST`,
    `${new Date(START + 11_200).toISOString()}\t${requestId}\tINFO\t${JSON.stringify(event)}`,
    `END RequestId: ${requestId}`,
    `REPORT RequestId: ${requestId}\tDuration: 12.40 ms\tBilled Duration: 13 ms\n`,
  ].join('\n'),
)
