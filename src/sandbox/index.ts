import { ACCOUNT_LIMITS, DEFAULT_LIMITS } from './limits.ts'
import { startServer, type Sandbox } from './server.ts'

export { AGENT_CHANNELS, DEMO_ROLE_POLICY } from './demo/agents/cast.ts'
export { DEMO_CHANNELS, DEMO_CIPHER_KEYS } from './demo/channels.ts'
export { startDemo, type Demo } from './demo/demo.ts'
export type { Faults } from './realtime/faults.ts'
export type { Sandbox }

export interface SandboxOptions {
  /** By default, a free one. One that is taken rejects with Node's EADDRINUSE error. */
  port?: number | undefined
  /** How long a dropped connection and its channels can be resumed, in milliseconds. By default, two minutes. */
  connectionStateTtl?: number | undefined
  /** Turns on Ably's rate, channel and presence limits. */
  enforceLimits?: boolean | undefined
}

export function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { port = 0, connectionStateTtl = DEFAULT_LIMITS.connectionStateTtl, enforceLimits } = options
  return startServer(port, { ...DEFAULT_LIMITS, ...(enforceLimits && ACCOUNT_LIMITS), connectionStateTtl })
}
