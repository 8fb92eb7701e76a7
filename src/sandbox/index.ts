import { DEFAULT_LIMITS } from './limits.ts'
import { startServer, type Sandbox } from './server.ts'

export { DEMO_CHANNELS, DEMO_CIPHER_KEYS } from './demo/channels.ts'
export { startDemo, type Demo } from './demo/demo.ts'
export type { Sandbox }

/** Starts a sandbox on `port`, or on a free one. A port that is taken rejects with Node's EADDRINUSE error. */
export function startSandbox({ port = 0 }: { port?: number | undefined } = {}): Promise<Sandbox> {
  return startServer(port, DEFAULT_LIMITS)
}
