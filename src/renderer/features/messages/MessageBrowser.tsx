import { ArrowDownToLine, FoldVertical, Lock, MousePointerClick, Pause, Play } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Search } from '../../../shared/analysis.ts'
import type { Scope } from '../../../shared/channels.ts'
import type { MarkerRow } from '../../../shared/markers.ts'
import { parseQuery, patternOf } from '../../../shared/query.ts'
import { needsKey, type MessageRow } from '../../../shared/records.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { formatCount, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { Highlight } from '../../ui/Marked.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Split } from '../../ui/Split.tsx'
import { UnlockButton } from '../keys/UnlockButton.tsx'
import { OutputMenu } from '../output/OutputMenu.tsx'
import type { ViewedCapture } from '../shell/source.ts'
import { MarkerLine, MarkerPane } from './Markers.tsx'
import { MessageCells, MessageHeadings } from './MessageCells.tsx'
import { MessagePane } from './MessagePane.tsx'
import './messages.css'

type Row = MessageRow | MarkerRow

interface MessageBrowserProps {
  capture: ViewedCapture
  scope: Scope
  /** The session that is recording the capture. */
  session?: SessionStatus | undefined
  /** It is being added to, though by no session. */
  growing?: boolean
  /** Lists only what matches. */
  search?: Search | undefined
  header?: ReactNode
  empty: ReactNode
}

interface Folding {
  folded: boolean
  onFoldedChange(folded: boolean): void
}

function Browser({
  capture,
  search,
  scope,
  session,
  growing = session !== undefined,
  header,
  empty,
  folded,
  onFoldedChange,
}: MessageBrowserProps & Folding): ReactNode {
  const view = folded ? 'folded' : 'wire'
  const rows = useRowWindow(capture.id, (from, count) =>
    request('messages.page', { capture: capture.id, scope, view, search, from, count }),
  )
  const [following, setFollowing] = useState(growing)
  const [pausedAt, setPausedAt] = useState<number>()
  const [chosen, setChosen] = useState<Row>()
  const [anchor, setAnchor] = useState<number>()

  const total = rows.page?.total ?? 0
  const limit = growing ? pausedAt : undefined
  const messages = rows.page?.rows.filter((row) => row.kind !== 'marker') ?? []
  // What is finished opens on its first message; a live list waits for a choice.
  if (!chosen && !growing && rows.page?.from === 0 && messages[0]) setChosen(messages[0])
  const selected = rows.page?.rows.find(({ id }) => id === chosen?.id) ?? chosen
  const locked = messages.findLast((row) => needsKey(row.error))
  const named =
    scope.channel === undefined && capture.channels.filter(({ channel }) => channel !== undefined).length > 1

  const whole = { capture: capture.id, slice: { scope, search }, description: 'this list' }
  const ends = chosen && [chosen.id, anchor ?? chosen.id]
  const selection = ends && {
    ...whole,
    slice: { scope, search, first: Math.min(...ends), last: Math.max(...ends) },
    description: 'the selection',
  }

  function select(row: Row, extending: boolean): void {
    setAnchor(extending ? (anchor ?? chosen?.id) : undefined)
    setChosen(row)
  }

  return (
    <Split id="messages" second="37%" min={280}>
      <section className="pane" aria-label="Message list">
        {header}
        {locked && (
          <Notice tone="warn" icon={Lock} action={<UnlockButton channel={locked.channel} />}>
            Some messages are locked. Their key unlocks them, earlier ones too.
          </Notice>
        )}
        <WindowedList
          label="Messages"
          className={named ? 'messages with-channels' : 'messages'}
          rows={rows}
          limit={limit}
          following={following}
          onFollowingChange={setFollowing}
          selected={chosen?.id}
          anchor={anchor}
          onSelect={select}
          header={<MessageHeadings />}
          empty={empty}
          afterLast={session && !search && messages.length === 0 && total === rows.page?.rows.length && empty}
        >
          {(row) =>
            row.kind === 'marker' ? (
              <MarkerLine marker={row} session={session} named={named} />
            ) : (
              <MessageCells row={row} />
            )
          }
        </WindowedList>
        <footer className="bar list-footer">
          <span className="muted figure">{plural(limit ?? total, 'row')}</span>
          {limit !== undefined && <Badge tone="warn">paused · {formatCount(total - limit)} more recorded</Badge>}
          <span className="spacer" />
          <OutputMenu choices={selection ? [selection, whole] : [whole]} />
          <Button
            disabled={search !== undefined}
            variant="quiet"
            icon={FoldVertical}
            aria-pressed={folded}
            title="Show each message once, with its changes applied. Unfolded, every change, annotation and presence event has a row."
            onClick={() => onFoldedChange(!folded)}
          >
            Fold
          </Button>
          {growing && (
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
        {!selected && (
          <Empty
            icon={MousePointerClick}
            title="No message selected"
            text="Choose one to see its payload, its envelope and how it was decoded."
          />
        )}
        {selected?.kind === 'marker' && <MarkerPane marker={selected} session={session} />}
        {selected && selected.kind !== 'marker' && (
          <MessagePane capture={capture.id} id={selected.id} folded={folded} session={session} />
        )}
      </section>
    </Split>
  )
}

/** The messages of a capture beside the one that is selected. Give it a new key when the capture or scope changes. */
export function MessageBrowser(props: MessageBrowserProps): ReactNode {
  const { place, source, messages } = props.capture
  // What was pasted or fetched is shown as it is, since it may hold nothing but what folding hides.
  const [folded, setFolded] = useState(
    props.session !== undefined || (place !== 'scratch' && source !== 'import' && messages > 0),
  )
  const { search } = props
  const terms = search ? parseQuery(search.query)?.terms : undefined
  return (
    <Highlight value={terms?.length ? patternOf(terms) : undefined}>
      <Browser
        key={JSON.stringify([folded, search])}
        {...props}
        folded={folded && !search}
        onFoldedChange={setFolded}
      />
    </Highlight>
  )
}
