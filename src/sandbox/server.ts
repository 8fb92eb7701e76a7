import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { Apps } from './app/apps.ts'
import type { Limits } from './limits.ts'
import { Connections } from './realtime/connections.ts'
import { Gateway } from './realtime/gateway.ts'
import { serveRest } from './rest/router.ts'

const LOOPBACK = '127.0.0.1'
const SWEEP_INTERVAL = 10_000

export interface Sandbox {
  endpoint: typeof LOOPBACK
  port: number
  tls: false
  /** `appId.keyId:secret`, new at each start. */
  key: string
  faults: {
    /** Cuts every realtime socket without a word, as a failing network would. */
    dropSockets(): void
  }
  /** Leaves no timer or socket behind. */
  close(): Promise<void>
}

export async function startServer(port: number, limits: Limits): Promise<Sandbox> {
  const apps = new Apps(limits)
  const connections = new Connections(limits)
  const gateway = new Gateway({ apps, connections, limits })

  const server = createServer((request, response) => void serveRest({ apps, limits }, request, response))
  server.on('upgrade', (request, stream, head) => gateway.upgrade(request, stream, head))
  server.maxConnections = limits.maxConnections
  await once(server.listen(port, LOOPBACK), 'listening')

  const sweeper = setInterval(() => {
    connections.sweep()
    apps.sweep()
  }, SWEEP_INTERVAL)

  async function shutDown(): Promise<void> {
    clearInterval(sweeper)
    const closed = once(server.close(), 'close')
    server.closeAllConnections()
    await Promise.all([closed, gateway.close()])
  }

  let closing: Promise<void> | undefined
  return {
    endpoint: LOOPBACK,
    port: (server.address() as AddressInfo).port,
    tls: false,
    key: apps.issueKey(apps.create()),
    faults: { dropSockets: () => gateway.dropSockets() },
    close: () => (closing ??= shutDown()),
  }
}
