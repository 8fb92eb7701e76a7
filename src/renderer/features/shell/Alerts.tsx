import type { ReactNode } from 'react'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { describeReason, plural } from '../../../shared/text.ts'
import { useHostLost } from '../../bridge/socket-bridge.ts'
import { Button } from '../../ui/Button.tsx'
import { ErrorHelp } from '../../ui/ErrorHelp.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Countdown } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { ReplayNotice } from '../output/ReplayNotice.tsx'
import { resume } from '../profiles/actions.tsx'
import { useNavigation } from './navigation.ts'
import { useSessionOf, useSessions } from './source.ts'

function ConnectionAlert({ session }: { session: SessionStatus }): ReactNode {
  const { state, reason, retryAt } = session
  if (state !== 'failed' && state !== 'disconnected' && state !== 'suspended') return null
  return (
    <Notice
      tone={state === 'failed' ? 'bad' : 'warn'}
      action={<Button onClick={() => attempt(resume(session))}>Try now</Button>}
    >
      {state === 'failed' ? 'The connection failed' : `The connection is ${state}`}
      {reason && `: ${describeReason(reason)}`}.{' '}
      {retryAt && (
        <>
          Trying again in <Countdown until={retryAt} />.
        </>
      )}
      {reason?.code && <ErrorHelp code={reason.code} />}
    </Notice>
  )
}

/** What the operator must not miss, whichever view they are in. */
export function Alerts(): ReactNode {
  const lost = useHostLost()
  const sessions = useSessions()
  const current = useSessionOf(useNavigation((state) => state.capture))
  if (lost) {
    return (
      <Notice tone="bad">
        This page has lost touch with Channelscope, and keeps trying. If it was restarted, open the new URL that it
        printed.
      </Notice>
    )
  }
  return (
    <>
      <ReplayNotice />
      {current && <ConnectionAlert session={current} />}
      {current?.recoveryError && (
        <Notice tone="warn">{`This session could not be recovered if Channelscope restarted. ${current.recoveryError}`}</Notice>
      )}
      {sessions
        .filter(({ unrecorded }) => unrecorded > 0)
        .map(({ profile, name, unrecorded, recordingError }) => (
          <Notice key={profile} tone={recordingError ? 'bad' : 'warn'}>
            {`${plural(unrecorded, 'entry', 'entries')} of ${name} could not be recorded. ${recordingError ?? 'Recording has resumed.'}`}
          </Notice>
        ))}
    </>
  )
}
