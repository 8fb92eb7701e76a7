import { Bell, Check, Hand, ShieldAlert, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ApprovalView } from '../../../shared/agents.ts'
import type { RolePolicy } from '../../../shared/roles.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatCount, formatDuration } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Age } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { decide } from './actions.tsx'
import { mayAskToNotify, showDetails, showInbox } from './agents-state.ts'
import { Signature, SourceButton } from './Signature.tsx'

interface InboxProps {
  capture: string
  session: SessionStatus | undefined
}

function ApprovalCard({
  capture,
  session,
  approval,
  policy,
}: InboxProps & { approval: ApprovalView; policy: RolePolicy | undefined }): ReactNode {
  const { channel, id, tool, request, decisions, progress, obstacle, minimumRole, waitingSince, waitedMs } = approval
  const open = request !== undefined && decisions.every(({ underRole }) => underRole)
  return (
    <li className="approval" aria-label={`Approval ${id}`}>
      <div className="row">
        <strong className="mono clip spacer">{escapeControls(tool ?? id)}</strong>
        {decisions.length === 0 && waitedMs !== undefined && (
          <Badge tone="warn">
            waiting {session && waitingSince ? <Age since={waitingSince} /> : formatDuration(waitedMs)}
          </Badge>
        )}
        {request && <SourceButton of="the request" onClick={() => showDetails({ capture, ref: request.ref })} />}
      </div>
      <div className="row muted">
        <button type="button" className="link clip" onClick={() => showInbox(capture, channel)}>
          {escapeControls(channel ?? 'No channel')}
        </button>
        <span className="clip">
          {[minimumRole && `needs ${minimumRole}`, !request && 'its request was missed']
            .filter(Boolean)
            .map((fact) => `· ${fact} `)}
        </span>
      </div>
      {approval.arguments && <pre className="prose tool-call">{approval.arguments}</pre>}
      {decisions.map((made) => (
        <div key={made.ref}>
          <div className="row">
            <Badge tone={made.decision === 'approved' ? 'ok' : 'idle'}>{made.decision}</Badge>
            <Signature signed={made} />
            <span className="spacer" />
            <SourceButton of="the decision" onClick={() => showDetails({ capture, ref: made.ref })} />
          </div>
          {made.underRole && (
            <Badge tone="bad" icon={ShieldAlert}>
              below the minimum role
            </Badge>
          )}
        </div>
      ))}
      {progress && <p className="muted prose">{progress.text}</p>}
      {open && obstacle && <p className="muted">{obstacle}</p>}
      {open && !obstacle && session && (
        <div className="row">
          <Button variant="primary" icon={Check} onClick={() => attempt(decide(session, approval, 'approved', policy))}>
            Approve…
          </Button>
          <Button icon={X} onClick={() => attempt(decide(session, approval, 'rejected', policy))}>
            Reject…
          </Button>
        </div>
      )}
    </li>
  )
}

/** The approval requests of every channel, and who decided on each. */
export function InboxPane(props: InboxProps): ReactNode {
  const [mayAsk, setMayAsk] = useState(mayAskToNotify)
  const list = (title: string, approvals: ApprovalView[], count: number, policy: RolePolicy | undefined): ReactNode =>
    count > 0 && (
      <section aria-label={title}>
        <h3 className="side-heading">
          {title} · {count > approvals.length && `${approvals.length} of `}
          {formatCount(count)}
        </h3>
        <ul>
          {approvals.map((approval) => (
            <ApprovalCard key={`${approval.channel} ${approval.id}`} {...props} approval={approval} policy={policy} />
          ))}
        </ul>
      </section>
    )
  return (
    <>
      <Loaded query={useApi('agents.inbox', { capture: props.capture })}>
        {({ pending, pendingCount, decided, decidedCount, policy }) =>
          pendingCount + decidedCount === 0 ? (
            <Empty icon={Hand} title="No approval requests" text="Those of every channel gather here." />
          ) : (
            <ScrollArea label="Approvals">
              {list('Waiting', pending, pendingCount, policy)}
              {list('Decided', decided, decidedCount, policy)}
            </ScrollArea>
          )
        }
      </Loaded>
      {props.session && mayAsk && (
        <footer className="bar list-footer">
          <Button
            variant="quiet"
            icon={Bell}
            onClick={() => attempt(Notification.requestPermission().then(() => setMayAsk(false)))}
          >
            Notify me of requests
          </Button>
        </footer>
      )}
    </>
  )
}
