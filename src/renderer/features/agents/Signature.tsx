import { Braces } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Signed } from '../../../shared/agents.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import { IconButton } from '../../ui/Button.tsx'
import { ClaimBadge } from '../messages/MessageCells.tsx'

/** Who published something, as Ably vouches for it. */
export function Signature({ signed: { clientId, role, time } }: { signed: Signed }): ReactNode {
  return (
    <>
      <strong className="clip" title="The clientId. Ably checks it against the publisher's credential.">
        {escapeControls(clientId ?? 'No clientId')}
      </strong>
      {role !== undefined && <ClaimBadge claim={role} />}
      {time !== undefined && <span className="muted figure">{formatClock(time).slice(0, 8)}</span>}
    </>
  )
}

export function SourceButton({ of, onClick }: { of: string; onClick(): void }): ReactNode {
  return <IconButton icon={Braces} label={`Show the message of ${of}`} onClick={onClick} />
}
