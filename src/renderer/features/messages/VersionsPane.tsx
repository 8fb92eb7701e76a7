import { keepPreviousData } from '@tanstack/react-query'
import { CloudDownload } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { MAX_HISTORY_ROWS } from '../../../shared/limits.ts'
import type { MessageDetail } from '../../../shared/records.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { Loaded } from '../../ui/Empty.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { loadHistory } from '../history/history-state.ts'
import { PayloadPane } from './PayloadPane.tsx'
import { RelatedList } from './RelatedList.tsx'

export interface RelatedProps {
  capture: string
  message: MessageDetail
  /** Set when Ably can be asked about the message, and told to change it. */
  session: SessionStatus | undefined
}

/** The capture has only what happened while it was recording. */
export function AskAbly({
  of,
  message: { channel, serial },
  session,
}: Omit<RelatedProps, 'capture'> & { of: 'versions' | 'annotations' }): ReactNode {
  if (!session || channel === undefined) return null
  return (
    <Button
      variant="quiet"
      icon={CloudDownload}
      onClick={() => attempt(loadHistory({ profile: session.profile, channel, of, serial, limit: MAX_HISTORY_ROWS }))}
    >
      Ask Ably
    </Button>
  )
}

function Version({ capture, id }: { capture: string; id: number }): ReactNode {
  return (
    <div className="pane version">
      <Loaded query={useApi('messages.detail', { capture, id }, { placeholderData: keepPreviousData })}>
        {(version) => <PayloadPane capture={capture} message={version} />}
      </Loaded>
    </div>
  )
}

export function VersionsPane({ capture, message, session }: RelatedProps): ReactNode {
  const [chosen, setChosen] = useState<number>()
  return (
    <>
      <div className="bar sub-bar">
        <span className="muted clip spacer">As recorded, oldest first</span>
        <AskAbly of="versions" message={message} session={session} />
      </div>
      <RelatedList
        label="Versions"
        capture={capture}
        load={(from, count) => request('messages.related', { capture, id: message.id, of: 'versions', from, count })}
        empty={null}
        onSelect={({ id }) => setChosen(id)}
      />
      {chosen !== undefined && <Version capture={capture} id={chosen} />}
    </>
  )
}
