import { RefreshCw, UserRound } from 'lucide-react'
import type { ReactNode } from 'react'
import { CREDENTIAL_NAMES } from '../../../shared/key-labels.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { Button } from '../../ui/Button.tsx'
import { Countdown } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { ClaimBadge } from '../messages/MessageCells.tsx'

export function IdentityBar({ session: { profile, identity, state } }: { session: SessionStatus }): ReactNode {
  const { credential, clientId, role, expiresAt } = identity
  return (
    <section className="bar strip" aria-label="Identity">
      <UserRound className="muted" />
      <strong className="clip">{clientId ?? 'No clientId'}</strong>
      {role && <ClaimBadge claim={role} />}
      <span className="muted clip spacer">
        {CREDENTIAL_NAMES[credential]}
        {expiresAt !== undefined && (
          <>
            , expires in <Countdown until={expiresAt} />
          </>
        )}
        {credential === 'token' && '; it cannot be renewed'}
      </span>
      {(credential === 'jwt' || credential === 'auth-url') && (
        <Button
          variant="quiet"
          icon={RefreshCw}
          disabled={state !== 'connected'}
          onClick={() => attempt(request('sessions.renew', { profile }))}
        >
          Renew now
        </Button>
      )}
    </section>
  )
}
