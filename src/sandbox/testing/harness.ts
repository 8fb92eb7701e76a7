import * as Ably from 'ably'
import { onTestFinished, vi } from 'vitest'
import { targetOptions } from '../../shared/endpoint.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import { DEFAULT_LIMITS, type Limits } from '../limits.ts'
import { startServer } from '../server.ts'
import { Inbox } from './inbox.ts'
import { RawClient } from './raw-client.ts'

export const FORMATS: WireFormat[] = ['json', 'msgpack']

/** A sandbox and clients for it, all of which close when the test ends. */
export async function setUp(format: WireFormat, limits: Partial<Limits> = {}) {
  const sandbox = await startServer(0, { ...DEFAULT_LIMITS, ...limits })
  onTestFinished(() => sandbox.close())

  const clientOptions = (options: Ably.ClientOptions): Ably.ClientOptions => ({
    ...targetOptions(sandbox),
    key: sandbox.key,
    useBinaryProtocol: format === 'msgpack',
    logLevel: 0,
    ...options,
  })

  function realtime(options: Ably.ClientOptions = {}) {
    const client = new Ably.Realtime(clientOptions(options))
    onTestFinished(() => client.close())
    return client
  }

  return {
    sandbox,
    realtime,
    rest: (options: Ably.ClientOptions = {}) => new Ably.Rest(clientOptions(options)),
    async connected(options: Ably.ClientOptions = {}) {
      const client = realtime(options)
      await client.connection.once('connected')
      return client
    },
    /** For what the SDK cannot be made to send, or does not show. */
    raw: (params: Record<string, string> = {}) => RawClient.connect(sandbox, format, params),
  }
}

/** Attaches `channel` and collects what it is sent. */
export async function watch(channel: Ably.RealtimeChannel) {
  const inbox = new Inbox<Ably.InboundMessage>()
  const attached = await channel.subscribe((message) => inbox.push(message))
  return { inbox, attached: attached! }
}

/** Attaches `channel` and collects its presence events. */
export async function watchPresence(channel: Ably.RealtimeChannel) {
  const inbox = new Inbox<Ably.PresenceMessage>()
  await channel.presence.subscribe((event) => inbox.push(event))
  return inbox
}

/** Options for a client that has no key, and calls `issue` whenever it needs a token. */
export function tokensFrom(issue: () => string | Promise<Ably.TokenDetails | Ably.TokenRequest>): Ably.ClientOptions {
  return { key: undefined, authCallback: async (_, callback) => callback(null, await issue()) }
}

/** `count` messages whose data is their number, counting from `first`. */
export const numbered = (count: number, first = 0) => numbers(count, first).map((data) => ({ data }))

export const numbers = (count: number, first = 0) => Array.from({ length: count }, (_, index) => String(first + index))

export const dataOf = (messages: { data?: unknown }[]) => messages.map((message) => message.data)

/** Stops the date, but no timer, until the test ends. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  return { advance: (ms: number) => void vi.setSystemTime(Date.now() + ms) }
}
