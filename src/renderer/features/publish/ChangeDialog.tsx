import { useState, type ReactNode } from 'react'
import type { MessageDetail } from '../../../shared/records.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { ContentFields, useContent, type ContentDraft } from './ContentFields.tsx'
import { expectAck, showWriteDialog } from './writing.tsx'

const WORDING = {
  update: {
    title: 'Update the message',
    text: 'The payload is replaced whole. Earlier versions are kept.',
    action: 'Update',
  },
  append: { title: 'Append to the message', text: 'Subscribers add this to the end of its payload.', action: 'Append' },
  delete: {
    title: 'Delete the message?',
    text: 'Subscribers are told that it is deleted. Ably keeps its versions.',
    action: 'Delete',
    danger: true,
  },
}

interface Change {
  session: SessionStatus
  message: MessageDetail
  action: keyof typeof WORDING
}

function draftFor({ message: { payload, key }, action }: Change): ContentDraft {
  const type = payload?.type === 'binary' || (payload?.type === 'json' && action === 'update') ? payload.type : 'text'
  // The key that read it writes it, so that an edit never turns an encrypted message into a plain one.
  return { type, text: action === 'update' ? (payload?.text ?? '') : '', key }
}

function ChangeDialog({ controls, ...change }: Change & { controls: DialogControls }): ReactNode {
  const { session, message, action } = change
  const { channel = '', serial = '' } = message
  const [draft, setDraft] = useState(draftFor(change))
  const [description, setDescription] = useState('')
  const content = useContent(draft, channel)
  async function send(): Promise<void> {
    const edit = { action, serial, description: description || undefined }
    const receipts = await withSecrets(() =>
      request('write.publish', { profile: session.profile, channels: [channel], change: edit, content }),
    )
    receipts.forEach(expectAck)
  }
  return (
    <FormDialog controls={controls} wide={action !== 'delete'} onSubmit={send} {...WORDING[action]}>
      {action !== 'delete' && (
        <ContentFields channel={channel} rows={action === 'update' ? 8 : 3} value={draft} onChange={setDraft} />
      )}
      {action === 'append' && content?.key && (
        <Notice tone="warn">
          Each fragment is encrypted alone. Where Ably joins them, as in history, its SDKs cannot read the result.
        </Notice>
      )}
      <TextField label="Reason" placeholder="optional" value={description} onChange={setDescription} />
    </FormDialog>
  )
}

export const changeMessage = (change: Change): Promise<void> =>
  showWriteDialog(change.session, (controls) => <ChangeDialog controls={controls} {...change} />)
