import { useState, type ReactNode } from 'react'
import type { MessageDetail } from '../../../shared/records.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { SelectField, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { ContentFields, NO_CONTENT, useContent } from './ContentFields.tsx'
import { expectAck, showWriteDialog } from './writing.tsx'

const METHODS: Record<string, string> = {
  distinct: 'each client once for each name',
  unique: 'each client under one name',
  multiple: 'a sum for each name and client',
  flag: 'each client once',
  total: 'every one, whoever sent it',
}

function AnnotateDialog({
  controls,
  session,
  message,
}: {
  controls: DialogControls
  session: SessionStatus
  message: MessageDetail
}): ReactNode {
  const { channel = '', serial = '' } = message
  const [action, setAction] = useState<'create' | 'delete'>('create')
  const [namespace, setNamespace] = useState('reactions')
  const [method, setMethod] = useState('distinct')
  const [name, setName] = useState('')
  const [count, setCount] = useState('1')
  const [draft, setDraft] = useState(NO_CONTENT)
  const content = useContent(draft, channel)
  const named = method !== 'flag' && method !== 'total'
  const counted = method === 'multiple' && action === 'create'

  async function send(): Promise<void> {
    const annotation = {
      type: `${namespace}:${method}.v1`,
      name: (named && name) || undefined,
      count: counted ? Number(count) : undefined,
    }
    expectAck(
      await withSecrets(() =>
        request('write.annotate', { profile: session.profile, channel, serial, action, content, ...annotation }),
      ),
    )
  }

  return (
    <FormDialog
      controls={controls}
      title="Annotate the message"
      action={action === 'create' ? 'Annotate' : 'Take back'}
      onSubmit={send}
    >
      <Segmented label="Action" options={{ create: 'Add', delete: 'Take back' }} value={action} onChange={setAction} />
      <div className="field-row">
        <TextField label="Namespace" className="mono" required value={namespace} onChange={setNamespace} />
        <SelectField label="Method" hint={`Counts ${METHODS[method]}.`} value={method} onChange={setMethod}>
          {Object.keys(METHODS).map((option) => (
            <option key={option}>{option}</option>
          ))}
        </SelectField>
      </div>
      {named && (
        <div className="field-row">
          <TextField label="Name" data-first required={action === 'create'} value={name} onChange={setName} />
          {counted && (
            <TextField label="Count" narrow type="number" min={1} required value={count} onChange={setCount} />
          )}
        </div>
      )}
      <details>
        <summary>Payload</summary>
        <div className="fields">
          <ContentFields channel={channel} rows={3} value={draft} onChange={setDraft} />
        </div>
      </details>
    </FormDialog>
  )
}

export const annotate = (session: SessionStatus, message: MessageDetail): Promise<void> =>
  showWriteDialog(session, (controls) => <AnnotateDialog controls={controls} session={session} message={message} />)
