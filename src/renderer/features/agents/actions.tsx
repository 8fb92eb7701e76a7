import { useState, type ReactNode } from 'react'
import type { ApprovalView, CancelScope, ResponseView } from '../../../shared/agents.ts'
import { isUnderRole, type RolePolicy } from '../../../shared/roles.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { SelectField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { expectAck, showWriteDialog } from '../publish/writing.tsx'

function sentAs({ identity: { clientId, role, credential } }: SessionStatus): string {
  const claim = role
    ? `with the role \`${role}\``
    : credential === 'key' || credential === 'jwt'
      ? 'with no role claim'
      : 'with any role that its token claims'
  return `It is sent ${clientId ? `as \`${clientId}\`` : 'without a clientId'}, ${claim}.`
}

export function decide(
  session: SessionStatus,
  approval: ApprovalView,
  decision: 'approved' | 'rejected',
  policy?: RolePolicy,
): Promise<void> {
  const { channel = '', id, tool, minimumRole } = approval
  const action = decision === 'approved' ? 'Approve' : 'Reject'
  return showWriteDialog(session, (controls) => (
    <FormDialog
      controls={controls}
      title={`${action} ${escapeControls(tool ?? 'this tool call')}?`}
      text={`On \`${escapeControls(channel)}\`, through ${session.name}. ${sentAs(session)}`}
      action={action}
      onSubmit={async () =>
        expectAck(await request('agents.decide', { profile: session.profile, channel, id, decision }))
      }
    >
      {approval.arguments && <pre className="prose tool-call">{approval.arguments}</pre>}
      {isUnderRole(policy, tool, session.identity.role) && (
        <Notice tone="warn">{`This tool needs the role \`${minimumRole}\`, so the decision will be flagged unless the token claims it.`}</Notice>
      )}
    </FormDialog>
  ))
}

interface CancelDialogProps {
  controls: DialogControls
  session: SessionStatus
  response: ResponseView
}

function CancelDialog({
  controls,
  session,
  response: { channel = '', id, protocol, owner },
}: CancelDialogProps): ReactNode {
  const [scope, setScope] = useState<CancelScope>('turn')
  return (
    <FormDialog
      controls={controls}
      title={`Cancel ${protocol} ${escapeControls(id)}?`}
      text={`On \`${escapeControls(channel)}\`, through ${session.name}. ${sentAs(session)} The agent may refuse.`}
      action="Send the cancel"
      danger
      onSubmit={async () => expectAck(await request('agents.cancel', { profile: session.profile, channel, id, scope }))}
    >
      {protocol === 'turn' && (
        <SelectField label="Scope" value={scope} onChange={(value) => setScope(value as CancelScope)}>
          <option value="turn">This turn</option>
          {owner && <option value="client">Every turn of {owner}</option>}
          <option value="own">My own turns</option>
          <option value="all">All turns on the channel</option>
        </SelectField>
      )}
    </FormDialog>
  )
}

export const cancelResponse = (session: SessionStatus, response: ResponseView): Promise<void> =>
  showWriteDialog(session, (controls) => <CancelDialog controls={controls} session={session} response={response} />)
