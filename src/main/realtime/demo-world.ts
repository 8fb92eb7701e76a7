import { AGENT_CHANNELS, DEMO_CHANNELS, startDemo, startSandbox } from '../../sandbox/index.ts'
import type { AttachOptions } from '../../shared/channels.ts'
import type { Fault } from '../../shared/sessions.ts'
import type { ControlAccess } from '../integrations/control-client.ts'
import type { ConnectionSettings } from './client-options.ts'

const CLIENT_ID = 'operator'
/** Short, so that going dark reaches `suspended` while a newcomer is still watching. */
const STATE_TTL_MS = 20_000
const TOKEN_SECONDS = 600

/** A sandbox with traffic, and what the console needs to connect to it like any other server. */
export interface DemoWorld {
  settings: ConnectionSettings
  /** The sandbox's API key, which is new at each start. */
  key: string
  access: ControlAccess
  channels: { name: string; options: AttachOptions }[]
  /** Only the console's connection suffers it, so that there is traffic to miss. */
  inflict(fault: Fault, channel: string | undefined): void
  stop(): Promise<void>
}

const optionsFor = (name: string): AttachOptions =>
  name.startsWith('ai:') ? { rewind: '100' } : { rewind: '20', delta: name.startsWith('inventory:') }

export async function startDemoWorld(): Promise<DemoWorld> {
  const sandbox = await startSandbox({ connectionStateTtl: STATE_TTL_MS })
  const demo = await startDemo(sandbox).catch(async (error: unknown) => {
    await sandbox.close()
    throw error
  })
  const { endpoint, port, tls, key, faults } = sandbox
  const auth = { type: 'jwt', secret: key, role: 'admin', ttlSeconds: TOKEN_SECONDS } as const
  return {
    key,
    access: { token: sandbox.accessToken, target: { endpoint, port, tls } },
    settings: { endpoint, port, tls, auth, clientId: CLIENT_ID, format: 'json' },
    channels: [...DEMO_CHANNELS, ...Object.values(AGENT_CHANNELS)].map((name) => ({ name, options: optionsFor(name) })),
    inflict(fault, channel = DEMO_CHANNELS[0] ?? '') {
      const switches: Record<Fault, () => void> = {
        'drop-socket': () => faults.dropSockets(CLIENT_ID),
        'refuse-resume': () => faults.refuseResume(CLIENT_ID),
        'go-dark': () => faults.goDark(CLIENT_ID),
        'come-back': () => faults.comeBack(),
        'expire-token': () => faults.expireTokens(CLIENT_ID),
        'fail-channel': () => faults.failChannel(channel, CLIENT_ID),
      }
      switches[fault]()
    },
    async stop() {
      await demo.stop()
      await sandbox.close()
    },
  }
}
