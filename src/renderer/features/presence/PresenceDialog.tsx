import { useState, type ReactNode } from 'react'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { ContentFields, NO_CONTENT, useContent } from '../publish/ContentFields.tsx'
import { expectAck, showWriteDialog } from '../publish/writing.tsx'

interface Entering {
  session: SessionStatus
  channel: string
  /** A member of ours to update. Without one, a new member enters. */
  member?: string
}

function PresenceDialog({ controls, session, channel, member }: Entering & { controls: DialogControls }): ReactNode {
  const fixed = member ?? session.identity.clientId
  const [clientId, setClientId] = useState(fixed ?? '')
  const [draft, setDraft] = useState(NO_CONTENT)
  const content = useContent(draft, channel)
  const action = member === undefined ? 'enter' : 'update'
  const send = async (): Promise<void> =>
    expectAck(
      await withSecrets(() =>
        request('write.presence', { profile: session.profile, channel, action, clientId, content }),
      ),
    )
  const wording =
    action === 'enter'
      ? {
          title: 'Enter presence',
          text: 'Everyone on the channel sees this member, until you leave, lock the profile or quit.',
          action: 'Enter',
        }
      : { title: 'Update presence', action: 'Update' }
  return (
    <FormDialog controls={controls} onSubmit={send} {...wording}>
      <TextField
        label="Client id"
        className="mono"
        required
        readOnly={fixed !== undefined}
        data-first={fixed === undefined || undefined}
        value={clientId}
        onChange={setClientId}
      />
      <ContentFields channel={channel} rows={3} value={draft} onChange={setDraft} />
    </FormDialog>
  )
}

export const enterPresence = (entering: Entering): Promise<void> =>
  showWriteDialog(entering.session, (controls) => <PresenceDialog controls={controls} {...entering} />)

export const leavePresence = async ({ session, channel, member = '' }: Entering): Promise<void> =>
  expectAck(await request('write.presence', { profile: session.profile, channel, action: 'leave', clientId: member }))
