import { inspect } from 'node:util'
import { encode } from '@msgpack/msgpack'
import { sealed, seededBytes } from './messages.ts'

export const KEY = seededBytes('orders')
export const TEXTS = ['{"order":1,"total":127.0}', '{"order":2,"note":"café, and a longer text than the first"}']

export const wires = (...texts: string[]) =>
  texts.map((text, n) =>
    sealed(KEY, text, text.startsWith('{') ? 'json/utf-8/' : 'utf-8/', {
      id: `c7:${n}:0`,
      name: 'paid',
      timestamp: 1_790_000_000_000 + n,
    }),
  )

const messages = wires(...TEXTS)
const envelopes = messages.map((message) => ({
  source: 'channel.message',
  appId: 'app',
  channel: 'orders',
  site: 'site',
  ruleId: 'rule',
  messages: [message],
}))
const pretty = (value: unknown) => JSON.stringify(value, null, 2)
const lines = (values: unknown[]) => values.map((value) => JSON.stringify(value)).join('\n')
const bytes = messages.map(({ data }) => Buffer.from(data, 'base64'))
const logged = (print) =>
  envelopes
    .map(
      (event) =>
        `START RequestId: r1 Version: $LATEST\n2026-03-01T09:30:00.000Z\tr1\tINFO\tstarting {"name":"handler","id":7}\n2026-03-01T09:30:00.000Z\tr1\tINFO\tEvent: ${print(event)}\nEND RequestId: r1\nREPORT RequestId: r1\tDuration: 2.10 ms`,
    )
    .join('\n')
const onOrders = (text: string) => ({ text, channel: 'orders' })

/** The same two encrypted messages in every form that is text. */
export const FORMS: Record<string, { text: string; channel?: string }> = {
  'an enveloped webhook': onOrders(pretty({ ...envelopes[0], messages })),
  'a batched webhook': onOrders(
    pretty({
      items: messages.map((message) => ({
        webhookId: 'w',
        source: 'channel.message',
        name: 'channel.message',
        serial: 's',
        data: { channelId: 'orders', messages: [message] },
      })),
    }),
  ),
  'saved enveloped requests': onOrders(
    envelopes
      .map(
        (event) =>
          `POST /hook HTTP/1.1\nHost: hook.example\nContent-Type: application/json\n\n${JSON.stringify(event)}`,
      )
      .join('\n'),
  ),
  'non-enveloped requests': onOrders(
    messages
      .map(
        ({ id, data, encoding }) =>
          `POST /hook HTTP/1.1\nContent-Type: text/plain\nContent-Length: ${data.length}\nX-Ably-Envelope-Channel: orders\nx-ably-message-id: ${id}\nx-ably-message-encoding: ${encoding}\n\n${data}`,
      )
      .join('\n'),
  ),
  'API Gateway events': onOrders(
    lines(
      messages.map(({ data, encoding }) => ({
        headers: { 'X-Ably-Envelope-Channel': 'orders', 'X-Ably-Message-Encoding': encoding.replace('/base64', '') },
        body: data,
        isBase64Encoded: true,
      })),
    ),
  ),
  'SQS records': onOrders(
    pretty({ Records: envelopes.map((event) => ({ eventSource: 'aws:sqs', body: JSON.stringify(event) })) }),
  ),
  'Kinesis records': onOrders(
    pretty({
      Records: envelopes.map((event) => ({ kinesis: { data: Buffer.from(JSON.stringify(event)).toString('base64') } })),
    }),
  ),
  'a CloudWatch log': onOrders(logged(JSON.stringify)),
  'a CloudWatch log of pretty JSON': onOrders(logged(pretty)),
  "a CloudWatch log of Node's own printing": onOrders(logged(inspect)),
  'CloudWatch log events': onOrders(
    pretty({
      events: logged(JSON.stringify)
        .split('\n')
        .map((message) => ({ timestamp: 1, message })),
    }),
  ),
  'server-sent events': onOrders(
    `:keepalive\n\n${messages.map((message, n) => `id: cursor${n}\nevent: message\ndata: ${(n ? pretty : JSON.stringify)({ ...message, channel: 'orders' })}\n\n`).join('')}`,
  ),
  'a raw event stream': onOrders(
    lines([
      { event: 'heartbeat' },
      ...messages.map((message, n) => ({
        id: 'cursor',
        event: 'message',
        data: n ? { ...message, channel: 'orders' } : JSON.stringify({ ...message, channel: 'orders' }),
      })),
    ]),
  ),
  "the Ably CLI's subscribe": onOrders(
    lines([
      { type: 'status', command: 'channels:subscribe', status: 'listening' },
      ...bytes.map((data) => ({
        type: 'event',
        command: 'channels:subscribe',
        message: { channel: 'orders', event: 'paid', data, encoding: 'json/utf-8/cipher+aes-256-cbc' },
      })),
    ]),
  ),
  "the Ably CLI's history": onOrders(
    lines([
      { type: 'event', command: 'channels:history', status: 'fetching', channel: 'orders' },
      { type: 'result', command: 'channels:history', success: true, messages, hasMore: false },
    ]),
  ),
  'an ably-js debug log': onOrders(
    `09:30:00.000 Ably: Realtime(): \n${messages.map(({ data, encoding }, n) => `09:30:00.001 Ably: Transport.onProtocolMessage(): received on web_socket: [ProtocolMessage; action=MESSAGE; id=c7:${n}; channel=orders; messages=[ [WireMessage; name=paid; data=${data}; encoding=${encoding}] ]]; connectionId = c7`).join('\n')}`,
  ),
  'a HAR of history': onOrders(
    pretty({
      log: {
        version: '1.2',
        entries: [
          {
            request: { method: 'GET', url: 'https://rest.example/channels/orders/messages?limit=2' },
            response: { status: 200, content: { text: JSON.stringify(messages) } },
          },
        ],
      },
    }),
  ),
  'bare base64': { text: bytes.map((data) => data.toString('base64')).join('\n') },
  'bare base64url in quotes': { text: bytes.map((data) => `"${data.toString('base64url')}"`).join('\n') },
  'bare hex': { text: bytes.map((data) => data.toString('hex').toUpperCase()).join('\n') },
}

export const SECRETS = ['token-in-the-url', 'connection-key-1', 'token-in-a-frame', 'token-in-a-header']

/** A browser that gets a message, sends one, loses its socket, fails to resume, and reads history. */
export function harOf(format: 'json' | 'msgpack') {
  const channel = 'orders:eu'
  let second = 1_790_000_000
  const frame = (type: string, value: object) => ({
    type,
    time: second++,
    ...(format === 'json'
      ? { opcode: 1, data: JSON.stringify(value) }
      : { opcode: 2, data: Buffer.from(encode(value)).toString('base64') }),
  })
  const opening = (connectionId: string) => [
    frame('receive', { action: 4, connectionId, connectionDetails: { connectionKey: SECRETS[1] } }),
    frame('send', { action: 10, channel }),
    frame('receive', { action: 11, channel, flags: 0 }),
  ]
  const socket = (query: string, frames: object[]) => ({
    startedDateTime: new Date(frames[0].time * 1000).toISOString(),
    request: { method: 'GET', url: `wss://realtime.example/?access_token=${SECRETS[0]}&v=6${query}` },
    response: { status: 101 },
    _webSocketMessages: frames,
  })
  const entries = [
    {
      request: { method: 'GET', url: 'https://shop.example/app.js' },
      response: { status: 200, content: { text: '{"data":"not ours"}' } },
    },
    socket('', [
      ...opening('first'),
      frame('receive', { action: 15, channel, messages: [messages[0]] }),
      frame('receive', { action: 17 }),
      frame('send', { action: 17, auth: { accessToken: SECRETS[2] } }),
      frame('send', { action: 15, channel, msgSerial: 0, messages: [messages[1]] }),
    ]),
    socket(`&resume=${SECRETS[1]}`, opening('second')),
    {
      request: {
        method: 'GET',
        url: 'https://rest.example/channels/orders%3Aeu/messages?envelope=json',
        headers: [{ name: 'authorization', value: SECRETS[3] }],
      },
      response: {
        status: 200,
        content: {
          encoding: 'base64',
          text: Buffer.from(
            format === 'json' ? JSON.stringify({ statusCode: 200, response: [messages[0]] }) : encode([messages[0]]),
          ).toString('base64'),
        },
      },
    },
  ]
  return pretty({ log: { version: '1.2', pages: [{ title: 'a "entries": [ title' }], entries } })
}
