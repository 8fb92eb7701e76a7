import { ArrowDownToLine, Lock, MousePointerClick, Pause, Play } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { CaptureSummary } from '../../../shared/captures.ts'
import type { Scope } from '../../../shared/channels.ts'
import { needsKey } from '../../../shared/records.ts'
import { formatCount, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Split } from '../../ui/Split.tsx'
import { UnlockButton } from '../keys/UnlockButton.tsx'
import { MessageCells, MessageHeadings } from './MessageCells.tsx'
import { MessagePane } from './MessagePane.tsx'
import './messages.css'

interface MessageBrowserProps {
  capture: CaptureSummary
  scope: Scope
  live: boolean
  header?: ReactNode
  empty: ReactNode
}

/** The messages of a capture beside the one that is selected. Give it a new key when the capture or scope changes. */
export function MessageBrowser({ capture, scope, live, header, empty }: MessageBrowserProps): ReactNode {
  const rows = useRowWindow(capture.id, (from, count) =>
    request('messages.page', { capture: capture.id, scope, from, count }),
  )
  const [following, setFollowing] = useState(live)
  const [pausedAt, setPausedAt] = useState<number>()
  const [chosen, setChosen] = useState<number>()

  const total = rows.page?.total ?? 0
  const limit = live ? pausedAt : undefined
  // What is finished opens on its first message; a live list waits for a choice.
  const first = !live && rows.page?.from === 0 ? rows.page.rows[0] : undefined
  if (chosen === undefined && first) setChosen(first.id)
  const locked = rows.page?.rows.findLast((row) => needsKey(row.error))
  const showsChannels =
    scope.channel === undefined && capture.channels.filter(({ channel }) => channel !== undefined).length > 1

  return (
    <Split id="messages" second="35%" min={280}>
      <section className="pane" aria-label="Message list">
        {header}
        {locked && (
          <Notice tone="warn" icon={Lock} action={<UnlockButton channel={locked.channel} />}>
            Some messages are locked. Their key unlocks them, earlier ones too.
          </Notice>
        )}
        <WindowedList
          label="Messages"
          className={showsChannels ? 'messages with-channels' : 'messages'}
          rows={rows}
          limit={limit}
          following={following}
          onFollowingChange={setFollowing}
          selected={chosen}
          onSelect={({ id }) => setChosen(id)}
          header={<MessageHeadings />}
          empty={empty}
        >
          {(row) => <MessageCells row={row} />}
        </WindowedList>
        <footer className="bar list-footer">
          <span className="muted figure">{plural(limit ?? total, 'record')}</span>
          {limit !== undefined && <Badge tone="warn">paused · {formatCount(total - limit)} more recorded</Badge>}
          <span className="spacer" />
          {live && (
            <>
              <Button
                variant="quiet"
                icon={limit === undefined ? Pause : Play}
                title="Recording goes on either way"
                onClick={() => setPausedAt(limit === undefined ? total : undefined)}
              >
                {limit === undefined ? 'Pause' : 'Resume'}
              </Button>
              <Button
                variant="quiet"
                icon={ArrowDownToLine}
                aria-pressed={following}
                title="Keep the newest message in sight"
                onClick={() => setFollowing(!following)}
              >
                Follow
              </Button>
            </>
          )}
        </footer>
      </section>
      <section className="pane" aria-label="Selected message">
        {chosen === undefined ? (
          <Empty
            icon={MousePointerClick}
            title="No message selected"
            text="Choose one to see its payload, its envelope and how it was decoded."
          />
        ) : (
          <MessagePane capture={capture.id} id={chosen} />
        )}
      </section>
    </Split>
  )
}
