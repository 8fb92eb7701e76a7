import { keepPreviousData } from '@tanstack/react-query'
import { History, LogIn, LogOut, MonitorSmartphone, Pencil, Users, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { PresentClient } from '../../../shared/presence.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatClock, formatCount, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { ClaimBadge, Preview } from '../messages/MessageCells.tsx'
import { MessagePane } from '../messages/MessagePane.tsx'
import { RelatedList } from '../messages/RelatedList.tsx'
import { enterPresence, leavePresence } from './PresenceDialog.tsx'
import './presence.css'

interface PresenceProps {
  capture: string
  channel: string
  session: SessionStatus | undefined
}

function Client({
  client: { clientId, devices },
  channel,
  session,
  onSelect,
}: Omit<PresenceProps, 'capture'> & { client: PresentClient; onSelect(id: number): void }): ReactNode {
  const ours = session?.channels.find(({ name }) => name === channel)?.entered.includes(clientId)
  const claim = devices.find(({ userClaim }) => userClaim)?.userClaim
  return (
    <li className="member">
      <div className="row">
        <h3 className="clip">{escapeControls(clientId)}</h3>
        {claim && <ClaimBadge claim={claim} />}
        {devices.length > 1 && <Badge>{plural(devices.length, 'device')}</Badge>}
        {session && ours && (
          <>
            <Badge tone="accent">you</Badge>
            <span className="spacer" />
            <IconButton
              icon={Pencil}
              label="Update…"
              onClick={() => attempt(enterPresence({ session, channel, member: clientId }))}
            />
            <IconButton
              icon={LogOut}
              label="Leave"
              onClick={() => attempt(leavePresence({ session, channel, member: clientId }))}
            />
          </>
        )}
      </div>
      {devices.map((device) => (
        <button key={device.connectionId} type="button" className="device row" onClick={() => onSelect(device.id)}>
          <MonitorSmartphone className="muted" />
          <span className="mono muted clip device-id">{escapeControls(device.connectionId)}</span>
          <Preview row={device} />
          <span className="spacer" />
          {device.since !== undefined && (
            <span className="muted figure">since {formatClock(device.since).slice(0, 8)}</span>
          )}
        </button>
      ))}
    </li>
  )
}

function caveatOf({ session, channel }: PresenceProps): string | undefined {
  const live = session?.channels.find(({ name }) => name === channel)
  if (session?.state !== 'connected' || live?.state !== 'attached')
    return 'The channel is not being heard, so this is who was present when it last was.'
  return live.modes?.includes('presence_subscribe') === false
    ? `Seeing members needs the \`subscribe\` capability on \`${channel}\`.`
    : undefined
}

export function PresencePane(props: PresenceProps): ReactNode {
  const { capture, channel, session } = props
  const [search, setSearch] = useState('')
  const [chosen, setChosen] = useState<number>()
  const members = useApi('presence.members', { capture, channel, search }, { placeholderData: keepPreviousData })
  const caveat = caveatOf(props)
  const { data } = members
  const loadEvents = async (from: number | 'end', count: number) => {
    const page = await request('messages.page', { capture, scope: { channel }, view: 'presence', from, count })
    return { ...page, rows: page.rows.filter((row) => row.kind !== 'marker') }
  }

  return (
    <Split id="presence" second="38%" min={280}>
      <section className="pane" aria-label="Members">
        <div className="bar">
          <h2 className="figure">
            {data ? `${plural(data.clientCount, 'client')} on ${plural(data.memberCount, 'device')}` : 'Members'}
          </h2>
          {data?.syncing && <Badge tone="accent">syncing</Badge>}
          <span className="spacer" />
          <input
            className="input"
            type="search"
            aria-label="Find a client"
            placeholder="Find a client"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          {session && (
            <Button variant="quiet" icon={LogIn} onClick={() => attempt(enterPresence({ session, channel }))}>
              Enter…
            </Button>
          )}
        </div>
        {caveat && <Notice tone="warn">{caveat}</Notice>}
        <Loaded query={members}>
          {({ clients, clientCount }) =>
            clients.length === 0 ? (
              <Empty icon={Users} title={search ? 'No client of that name is present' : 'Nobody is present'} />
            ) : (
              <ul className="scroll">
                {clients.map((client) => (
                  <Client
                    key={client.clientId}
                    client={client}
                    channel={channel}
                    session={session}
                    onSelect={setChosen}
                  />
                ))}
                {clientCount > clients.length && (
                  <li className="member muted">
                    …and {formatCount(clientCount - clients.length)} more. Find one by its name.
                  </li>
                )}
              </ul>
            )
          }
        </Loaded>
      </section>
      <section className="pane" aria-label="Presence events">
        <div className="bar">
          <h2 className="spacer">Joins and leaves</h2>
          {chosen !== undefined && (
            <IconButton icon={X} label="Close the details" onClick={() => setChosen(undefined)} />
          )}
        </div>
        <RelatedList
          label="Joins and leaves"
          follow
          capture={capture}
          load={loadEvents}
          empty={<Empty icon={History} title="No presence events" />}
          onSelect={({ id }) => setChosen(id)}
        />
        {chosen !== undefined && (
          <div className="pane version presence-detail">
            <MessagePane capture={capture} id={chosen} />
          </div>
        )}
      </section>
    </Split>
  )
}
