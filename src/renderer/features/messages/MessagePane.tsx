import { keepPreviousData } from '@tanstack/react-query'
import { Copy, Ellipsis, KeyRound, ListPlus, Pencil, Trash2, UserRound, type LucideIcon } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { isOrdinaryChannel, parseChannelName } from '../../../shared/channel-name.ts'
import type { MessageDetail } from '../../../shared/records.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import { signatureOf } from '../../../shared/webhooks.ts'
import { copyText, request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { IconButton } from '../../ui/Button.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { Menu, MenuItem } from '../../ui/Menu.tsx'
import { attempt, toast } from '../../ui/Toasts.tsx'
import { JsonTree } from '../../ui/data/JsonTree.tsx'
import { Loaded } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { formatDate } from '../../ui/time.tsx'
import { BookmarkButton, BookmarkNote } from '../bookmarks/BookmarkButton.tsx'
import { PinButton } from '../diff/PinButton.tsx'
import { changeMessage } from '../publish/ChangeDialog.tsx'
import { AnnotationsPane } from './AnnotationsPane.tsx'
import { DecodingSteps } from './DecodingSteps.tsx'
import { fieldActions } from './field-actions.ts'
import { ClaimBadge, DeltaBadge } from './MessageCells.tsx'
import { VersionsPane } from './VersionsPane.tsx'
import { actionLabel, ORIGINS, SIGNATURE_TONES } from './labels.ts'
import { PayloadPane } from './PayloadPane.tsx'

interface OfMessage {
  capture: string
  message: MessageDetail
  session: SessionStatus | undefined
}

async function copyAsLambdaEvent(capture: string, id: number): Promise<void> {
  await copyText((await request('messages.lambdaEvent', { capture, id })).json)
  toast('ok', 'Copied the event. Its data is still encoded, as the function would get it.')
}

function MessageMenu({ capture, message, session }: OfMessage): ReactNode {
  const item = (action: 'update' | 'append' | 'delete', icon: LucideIcon, text: string): ReactNode =>
    session && (
      <MenuItem icon={icon} onSelect={() => attempt(changeMessage({ session, message, action }))}>
        {text}
      </MenuItem>
    )
  return (
    <Menu trigger={<IconButton icon={Ellipsis} label="More for this message" />}>
      <MenuItem
        icon={Copy}
        disabled={message.kind === 'annotation'}
        onSelect={() => attempt(copyAsLambdaEvent(capture, message.id))}
      >
        Copy as Lambda event
      </MenuItem>
      {item('update', Pencil, 'Update…')}
      {item('append', ListPlus, 'Append…')}
      {item('delete', Trash2, 'Delete…')}
    </Menu>
  )
}

function Heading({ capture, message, session }: OfMessage): ReactNode {
  const { channel, clientId, key, userClaim, origin, delta } = message
  const time = message.timestamp ?? message.receivedAt
  const action = actionLabel(message)
  const signature = signatureOf(origin)
  const facts = [
    channel && parseChannelName(channel).base,
    time !== undefined && `${formatDate(time)} ${formatClock(time)}`,
  ]
  return (
    <header className="message-heading">
      <div className="row">
        {action && <Badge>{escapeControls(action)}</Badge>}
        <h2 className="clip spacer">
          {escapeControls(message.name ?? (message.kind === 'presence' ? 'Presence' : `Unnamed ${message.kind}`))}
        </h2>
        <BookmarkButton capture={capture} id={message.id} note={message.bookmark} />
        <PinButton pin={{ capture, id: message.id }} />
        <MessageMenu capture={capture} message={message} session={session} />
      </div>
      <p className="muted">{escapeControls(facts.filter(Boolean).join(' · '))}</p>
      <div className="row message-badges">
        {clientId && (
          <Badge icon={UserRound} title="The clientId. Ably checks it against the publisher's credential.">
            <span className="clip">{escapeControls(clientId)}</span>
          </Badge>
        )}
        {userClaim && <ClaimBadge claim={userClaim} />}
        {key && (
          <Badge tone={message.unverified ? 'warn' : 'ok'} icon={KeyRound} title="The key that decrypted it">
            <span className="clip">{key}</span>
          </Badge>
        )}
        {origin && (
          <Badge tone={signature && SIGNATURE_TONES[signature]} title={ORIGINS[origin]}>
            {signature ? `signature ${signature.replace('unsigned', 'absent')}` : origin}
          </Badge>
        )}
        {delta && <DeltaBadge delta={delta} />}
      </div>
    </header>
  )
}

function EnvelopePane({ capture, message }: { capture: string; message: MessageDetail }): ReactNode {
  return (
    <>
      <div className="bar sub-bar">
        <span className="muted clip spacer">
          {message.receivedAt === undefined ? 'As imported' : `Received at ${formatClock(message.receivedAt)}`}
        </span>
        <CopyButton label="Copy the wire message" text={message.wireMessage} />
      </div>
      <ScrollArea label="Envelope">
        <JsonTree text={message.envelope} actionsFor={fieldActions(capture, message.channel, [])} />
      </ScrollArea>
    </>
  )
}

interface MessagePaneProps {
  capture: string
  id: number
  /** Shows the message with its later changes applied. */
  folded?: boolean
  session?: SessionStatus | undefined
}

export function MessagePane({ capture, id, folded = false, session: live }: MessagePaneProps): ReactNode {
  const [tab, setTab] = useState('Payload')
  return (
    <Loaded query={useApi('messages.detail', { capture, id, folded }, { placeholderData: keepPreviousData })}>
      {(message) => {
        const changeable = message.kind === 'message' && message.serial !== undefined
        const session = changeable && isOrdinaryChannel(message.channel ?? '[') ? live : undefined
        const related = { capture, message, session }
        const tabs = {
          Payload: <PayloadPane capture={capture} message={message} />,
          Envelope: <EnvelopePane capture={capture} message={message} />,
          Decoding: <DecodingSteps message={message} />,
          ...(changeable &&
            message.action !== 'message.create' && { Versions: <VersionsPane key={message.id} {...related} /> }),
          ...(changeable &&
            (session || message.tallies) && { Annotations: <AnnotationsPane key={message.id} {...related} /> }),
        }
        return (
          <>
            <Heading capture={capture} message={message} session={session} />
            <BookmarkNote capture={capture} id={message.id} note={message.bookmark} />
            <Tabs label="Parts of the message" value={tab} onChange={setTab} tabs={tabs} />
          </>
        )
      }}
    </Loaded>
  )
}
