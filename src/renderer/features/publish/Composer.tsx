import { useState, type ReactNode } from 'react'
import type { Publish, Receipt } from '../../../shared/publishing.ts'
import { describeReceipt, parseHeader } from '../../../shared/receipts.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, FieldGroup, TextArea, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { splitList } from '../../ui/split-list.ts'
import { withSecrets } from '../keys/vault.tsx'
import { ContentFields, NO_CONTENT, useContent } from './ContentFields.tsx'
import { showWriteDialog } from './writing.tsx'

const RECEIPT_TONES = { ack: 'ok', nack: 'bad', unanswered: 'warn' } as const

function headersOf(text: string): Publish['headers'] {
  const lines = text.split('\n').filter((line) => line.trim())
  return Object.fromEntries(
    lines.map((line) => {
      const header = parseHeader(line)
      if (!header) throw new Error(`The header \`${line}\` has no value. Write it as name: value.`)
      return [header.name, header.value]
    }),
  )
}

function Composer({
  controls,
  session,
  channel,
}: {
  controls: DialogControls
  session: SessionStatus
  channel: string
}): ReactNode {
  const [channels, setChannels] = useState(channel)
  const [name, setName] = useState('')
  const [draft, setDraft] = useState(NO_CONTENT)
  const [headers, setHeaders] = useState('')
  const [id, setId] = useState('')
  const [clientId, setClientId] = useState('')
  const [transport, setTransport] = useState<Publish['transport']>('realtime')
  const [transient, setTransient] = useState(true)
  const [connectionKey, setConnectionKey] = useState('')
  const [receipts, setReceipts] = useState<Receipt[]>([])
  // A channel's own name may hold a comma.
  const targets = channels === channel ? [channel] : splitList(channels)
  const content = useContent(draft, targets[0] ?? '')

  async function publish(): Promise<void> {
    setReceipts([])
    const message = {
      name: name || undefined,
      id: id || undefined,
      clientId: clientId || undefined,
      headers: headersOf(headers),
      content,
    }
    const route = transport === 'rest' ? { connectionKey: connectionKey || undefined } : { attach: !transient }
    setReceipts(
      await withSecrets(() =>
        request('write.publish', { profile: session.profile, channels: targets, transport, ...message, ...route }),
      ),
    )
  }

  return (
    <FormDialog
      controls={controls}
      wide
      staysOpen
      title={`Publish on ${session.name}`}
      action="Publish"
      onSubmit={publish}
    >
      <div className="field-row">
        <TextField
          label="Channels"
          className="mono"
          placeholder="one, or several with commas"
          required
          data-first={channel ? undefined : true}
          value={channels}
          onChange={setChannels}
        />
        <TextField label="Name" placeholder="optional" value={name} onChange={setName} />
      </div>
      <ContentFields channel={targets[0] ?? ''} rows={6} value={draft} onChange={setDraft} />
      <details>
        <summary>Headers, id and transport</summary>
        <div className="fields">
          <TextArea label="Headers" rows={2} placeholder="region: eu" value={headers} onChange={setHeaders} />
          <div className="field-row">
            <FieldGroup label="Transport">
              <Segmented
                label="Transport"
                options={{ realtime: 'Realtime', rest: 'REST' }}
                value={transport}
                onChange={setTransport}
              />
            </FieldGroup>
            <TextField
              label="Id"
              className="mono"
              placeholder="made by Ably"
              title="Ably publishes an id once in two minutes"
              value={id}
              onChange={setId}
            />
            <TextField
              label="Client id"
              className="mono"
              placeholder={session.identity.clientId ?? 'none'}
              value={clientId}
              onChange={setClientId}
            />
          </div>
          {transport === 'rest' ? (
            <TextField
              label="On behalf of a connection key"
              type="password"
              placeholder="optional; it is not stored"
              value={connectionKey}
              onChange={setConnectionKey}
            />
          ) : (
            <CheckField
              label="Transient: do not attach a channel that is not attached"
              value={transient}
              onChange={setTransient}
            />
          )}
        </div>
      </details>
      {receipts.map((receipt) => (
        <Notice key={receipt.channel} tone={RECEIPT_TONES[receipt.result]}>
          {describeReceipt(receipt)}
        </Notice>
      ))}
    </FormDialog>
  )
}

export const compose = (session: SessionStatus, channel = ''): Promise<void> =>
  showWriteDialog(session, (controls) => <Composer controls={controls} session={session} channel={channel} />)
