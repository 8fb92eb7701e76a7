import { Zap } from 'lucide-react'
import type { ReactNode } from 'react'
import { FAULTS, type Fault } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { Button } from '../../ui/Button.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { showMachine } from '../shell/navigation.ts'

const SWITCHES: Record<Fault, [label: string, effect: string]> = {
  'drop-socket': ['Drop socket', 'The client resumes, and misses nothing.'],
  'refuse-resume': ['Refuse resume', 'The client gets a new connection, and its channels lose continuity.'],
  'go-dark': ['Go dark', 'Nothing answers. After 20 seconds the connection is suspended.'],
  'come-back': ['Come back', 'The sandbox answers again, at the next retry.'],
  'expire-token': ['Expire token', 'The client is disconnected, mints another and resumes.'],
  'fail-channel': ['Fail channel', 'The channel fails, and stays so until you attach it again.'],
}

/** Makes the demo's sandbox misbehave, to show the state machines move. `channel` is the one to fail. */
export function FaultsPanel({ channel }: { channel: string | undefined }): ReactNode {
  async function inflict(fault: Fault): Promise<void> {
    await request('sessions.fault', { fault, channel })
    if (fault === 'fail-channel') showMachine(channel)
  }
  return (
    <section className="bar strip faults" aria-label="Faults">
      <Zap className="muted" />
      <h2>Faults</h2>
      {FAULTS.map((fault) => (
        <Button key={fault} title={SWITCHES[fault][1]} onClick={() => attempt(inflict(fault))}>
          {SWITCHES[fault][0]}
        </Button>
      ))}
    </section>
  )
}
