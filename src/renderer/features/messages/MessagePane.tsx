import { keepPreviousData } from '@tanstack/react-query'
import { KeyRound } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { MessageDetail } from '../../../shared/records.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { JsonTree } from '../../ui/data/JsonTree.tsx'
import { Loaded } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { formatDate } from '../../ui/time.tsx'
import { DecodingSteps } from './DecodingSteps.tsx'
import { actionLabel } from './labels.ts'
import { PayloadPane } from './PayloadPane.tsx'

function Heading({ message }: { message: MessageDetail }): ReactNode {
  const time = message.timestamp ?? message.receivedAt
  const action = actionLabel(message.action)
  const facts = [message.channel, message.clientId, time !== undefined && `${formatDate(time)} ${formatClock(time)}`]
  return (
    <header className="message-heading">
      <div className="row">
        {action && <Badge>{escapeControls(action)}</Badge>}
        <h2 className="clip spacer">{escapeControls(message.name ?? `Unnamed ${message.kind}`)}</h2>
        {message.key && (
          <Badge tone={message.unverified ? 'warn' : 'ok'} icon={KeyRound} title="The key that decrypted it">
            {message.key}
          </Badge>
        )}
      </div>
      <p className="muted">{escapeControls(facts.filter(Boolean).join(' · '))}</p>
    </header>
  )
}

function EnvelopePane({ message }: { message: MessageDetail }): ReactNode {
  return (
    <>
      <div className="bar sub-bar">
        <span className="muted clip spacer">
          {message.receivedAt === undefined ? 'As imported' : `Received at ${formatClock(message.receivedAt)}`}
        </span>
        <CopyButton label="Copy the wire message" text={message.wireMessage} />
      </div>
      <ScrollArea label="Envelope">
        <JsonTree text={message.envelope} />
      </ScrollArea>
    </>
  )
}

export function MessagePane({ capture, id }: { capture: string; id: number }): ReactNode {
  const [tab, setTab] = useState('Payload')
  return (
    <Loaded query={useApi('messages.detail', { capture, id }, { placeholderData: keepPreviousData })}>
      {(message) => (
        <>
          <Heading message={message} />
          <Tabs
            label="Parts of the message"
            value={tab}
            onChange={setTab}
            tabs={{
              Payload: <PayloadPane message={message} />,
              Envelope: <EnvelopePane message={message} />,
              Decoding: <DecodingSteps message={message} />,
            }}
          />
        </>
      )}
    </Loaded>
  )
}
