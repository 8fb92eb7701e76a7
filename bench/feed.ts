import { once } from 'node:events'
import type { AddressInfo, Socket } from 'node:net'
import { decode, encode } from '@msgpack/msgpack'
import { WebSocketServer } from 'ws'
import { Action, Flag } from '../src/shared/protocol.ts'
import { asJson, messageAt } from './messages.ts'

const FRAMES_A_WRITE = 1000
/** A longer flood goes round these again. */
const PREPARED = 200_000
const TICK_MS = 10

export const API_KEY = 'bench.key:not-a-real-secret'

/** `flood`: that many, as fast as the client reads. `perSecond`: spread over its channels, for `seconds` or until paused. */
export type Plan = { flood: number } | { perSecond: number; seconds: number }

export interface Feed {
  port: number
  plan: Plan
  paused: boolean
  close(): void
}

function frameBytes(frame: object, binary: boolean): Buffer {
  const body = binary ? encode(frame) : Buffer.from(JSON.stringify(frame))
  const length = body.length < 126 ? [body.length] : [126, body.length >> 8, body.length & 0xff]
  return Buffer.concat([Buffer.from([binary ? 0x82 : 0x81, ...length]), body])
}

function messageFrame(index: number, channel: string, binary: boolean): Buffer {
  const message = messageAt(index)
  const envelope = {
    action: Action.MESSAGE,
    id: `conn:${index}`,
    connectionId: 'conn',
    channel,
    channelSerial: `serial:${index}`,
    timestamp: Date.now(),
  }
  return frameBytes({ ...envelope, messages: [binary ? message : asJson(message)] }, binary)
}

const prepared = new Map<boolean, Buffer[]>()

/** Made once and ahead of time, so that the server takes next to none of the two cores. */
export function prepareFlood(binary: boolean): Buffer[] {
  const writes =
    prepared.get(binary) ??
    Array.from({ length: PREPARED / FRAMES_A_WRITE }, (_, write) =>
      Buffer.concat(
        Array.from({ length: FRAMES_A_WRITE }, (_each, index) =>
          messageFrame(write * FRAMES_A_WRITE + index, 'orders', binary),
        ),
      ),
    )
  prepared.set(binary, writes)
  return writes
}

async function flood(stream: Socket, count: number, binary: boolean): Promise<void> {
  const writes = prepareFlood(binary)
  for (let write = 0; write < count / FRAMES_A_WRITE && stream.writable; write++)
    await new Promise((resolve) => stream.write(writes[write % writes.length] ?? '', resolve))
}

/** The least of Ably's protocol that the SDK needs, sending one message a frame. The sandbox would be the slower end. */
export async function startFeed(plan: Plan): Promise<Feed> {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  await once(server, 'listening')
  const feed: Feed = {
    plan,
    paused: false,
    port: (server.address() as AddressInfo).port,
    close() {
      for (const client of server.clients) client.terminate()
      server.close()
    },
  }
  server.on('connection', (socket, { url = '', socket: stream }) => {
    const binary = url.includes('format=msgpack')
    const send = (frame: object): boolean => stream.write(frameBytes(frame, binary))
    const channels: string[] = []
    socket.on('error', () => {})
    send({
      action: Action.CONNECTED,
      connectionId: 'reader',
      connectionDetails: { connectionKey: 'key', maxIdleInterval: 15_000, connectionStateTtl: 120_000 },
    })
    socket.on('message', (bytes: Buffer) => {
      const { action, channel, id } = (binary ? decode(bytes) : JSON.parse(bytes.toString())) as {
        action: number
        channel: string
        id?: string
      }
      if (action === Action.HEARTBEAT) send({ action, id })
      if (action === Action.CLOSE) send({ action: Action.CLOSED })
      if (action !== Action.ATTACH) return
      channels.push(channel)
      send({ action: Action.ATTACHED, channel, channelSerial: 'serial', flags: Flag.SUBSCRIBE })
      if ('flood' in feed.plan) void flood(stream, feed.plan.flood, binary)
    })
    if ('flood' in feed.plan) return
    const { perSecond, seconds } = feed.plan
    let [sent, due, last] = [0, 0, Date.now()]
    const timer = setInterval(() => {
      if (!feed.paused && channels.length > 0)
        due = Math.min(due + ((Date.now() - last) * perSecond) / 1000, perSecond * seconds)
      last = Date.now()
      const frames = []
      for (; sent < due; sent++) frames.push(messageFrame(sent, channels[sent % channels.length] ?? '', binary))
      if (frames.length > 0) stream.write(Buffer.concat(frames))
    }, TICK_MS)
    socket.on('close', () => clearInterval(timer))
  })
  return feed
}
