import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { capabilitySchema, FULL_CAPABILITY, type Capability } from '../core/auth/capability.ts'
import type { Namespace } from './app/app.ts'
import { Apps } from './app/apps.ts'
import { MAX_TOKEN_TTL } from './auth/api-key.ts'
import { parseOrRefuse } from './errors.ts'
import { randomId } from './ids.ts'
import type { Limits } from './limits.ts'
import { Connections } from './realtime/connections.ts'
import { createFaults, Outage, type Faults } from './realtime/faults.ts'
import { Gateway } from './realtime/gateway.ts'
import { serveRest } from './rest/router.ts'

const LOOPBACK = '127.0.0.1'
const SWEEP_INTERVAL = 10_000
/** Room for a token with a long capability, in a URL or a header. */
const MAX_HEADER_SIZE = 128 * 1024

const NAMESPACES: Namespace[] = [
  { id: 'persisted', persisted: true },
  { id: 'ai', mutableMessages: true },
  { id: 'mutable', mutableMessages: true },
]

export interface Sandbox {
  endpoint: typeof LOOPBACK
  port: number
  tls: false
  /** `appId.keyId:secret`, new at each start. It has every capability. */
  key: string
  /** For its Control API, under `/v1`. It is new at each start too. */
  accessToken: string
  /** Returns another key of the same app. Throws if `capability` is not one. */
  addKey(capability: Record<string, string[]>): string
  faults: Faults
  /** Leaves no timer or socket behind. */
  close(): Promise<void>
}

export async function startServer(port: number, limits: Limits): Promise<Sandbox> {
  const accessToken = randomId(48)
  const service = {
    accessToken,
    apps: new Apps(limits),
    connections: new Connections(limits),
    outage: new Outage(),
    limits,
  }
  const { apps, connections, outage } = service
  const gateway = new Gateway(service)

  const server = createServer({ maxHeaderSize: MAX_HEADER_SIZE })
  server.on('request', (request, response) => void serveRest(service, request, response))
  server.on('upgrade', (request, stream, head) => gateway.upgrade(request, stream, head))
  server.maxConnections = limits.maxConnections
  await once(server.listen(port, LOOPBACK), 'listening')

  const sweeper = setInterval(
    () => {
      connections.sweep()
      apps.sweep()
    },
    Math.min(SWEEP_INTERVAL, limits.channelIdleTime),
  )

  async function shutDown(): Promise<void> {
    clearInterval(sweeper)
    const closed = once(server.close(), 'close')
    server.closeAllConnections()
    await Promise.all([closed, gateway.close()])
    for (const connection of connections.all()) connections.end(connection)
    for (const app of apps.all()) app.rules.close()
  }

  const app = apps.create(NAMESPACES)
  app.name = 'Sandbox'
  // Ably holds revocable tokens to an hour. These keys stand in for keys of both kinds, so they do not.
  const addKey = (capability: Capability, label?: string) =>
    app.addKey({ label, capability, revocableTokens: true, maxTokenTtl: MAX_TOKEN_TTL }).text

  let closing: Promise<void> | undefined
  return {
    endpoint: LOOPBACK,
    port: (server.address() as AddressInfo).port,
    tls: false,
    key: addKey(FULL_CAPABILITY, 'Root'),
    accessToken,
    addKey: (capability) => addKey(parseOrRefuse(capabilitySchema, capability, 'invalidParameter', 'capability')),
    faults: createFaults(connections, outage),
    close: () => (closing ??= shutDown()),
  }
}
