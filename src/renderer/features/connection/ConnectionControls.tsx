import { Plug, RefreshCw, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { Button } from '../../ui/Button.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { resume } from '../profiles/actions.tsx'

export function ConnectionControls({ session }: { session: SessionStatus }): ReactNode {
  const { profile, state } = session
  return (
    <>
      <Button
        variant="quiet"
        icon={Plug}
        disabled={state === 'connected' || state === 'connecting'}
        onClick={() => attempt(resume(session))}
      >
        Connect
      </Button>
      <Button
        variant="quiet"
        icon={RefreshCw}
        disabled={state !== 'connected'}
        title="Close, and open a new connection"
        onClick={() => attempt(request('sessions.reconnect', { profile }))}
      >
        Reconnect
      </Button>
      <Button
        variant="quiet"
        icon={Unplug}
        disabled={['closing', 'closed', 'failed'].includes(state)}
        onClick={() => attempt(request('sessions.close', { profile }))}
      >
        Close
      </Button>
    </>
  )
}
