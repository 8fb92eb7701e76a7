import { keepPreviousData } from '@tanstack/react-query'
import { Bot, ChevronDown, ChevronUp, History, Lock, TriangleAlert } from 'lucide-react'
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react'
import type { ConversationPage } from '../../../shared/agents.ts'
import { isOrdinaryChannel } from '../../../shared/channel-name.ts'
import type { Scope } from '../../../shared/channels.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatCount, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScanBar } from '../../ui/ScanBar.tsx'
import { Split } from '../../ui/Split.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { JobNotice } from '../history/JobNotice.tsx'
import { useJob } from '../history/jobs.ts'
import { UnlockButton } from '../keys/UnlockButton.tsx'
import { useAgents, type SidePane } from './agents-state.ts'
import { DetailsPane } from './DetailsPane.tsx'
import { InboxPane } from './InboxPane.tsx'
import { OnlinePane } from './OnlinePane.tsx'
import { ResponseCard } from './ResponseCard.tsx'
import './agents.css'

const AT_ONCE = 20

interface AgentsPaneProps {
  capture: string
  scope: Scope
  session: SessionStatus | undefined
}

function Responses({
  capture,
  scope,
  session,
  page,
  atEnd,
}: AgentsPaneProps & { page: ConversationPage; atEnd: boolean }): ReactNode {
  const chosen = useAgents((state) => state.chosen?.response)
  const scroller = useRef<HTMLElement>(null)
  const following = useRef(atEnd)
  useLayoutEffect(() => {
    if (following.current && scroller.current) scroller.current.scrollTop = scroller.current.scrollHeight
  }, [page])
  return (
    <section
      ref={scroller}
      className="scroll"
      aria-label="Conversation"
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls from the keyboard
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, clientHeight, scrollTop } }) => {
        following.current = atEnd && scrollHeight - clientHeight - scrollTop < 40
      }}
    >
      <ol className="conversation">
        {page.responses.map((response) => (
          <ResponseCard
            key={`${response.channel} ${response.id}`}
            capture={capture}
            response={response}
            session={session}
            named={scope.channel === undefined}
            chosen={chosen?.id === response.id && chosen.channel === response.channel}
          />
        ))}
      </ol>
    </section>
  )
}

export function AgentsPane(props: AgentsPaneProps): ReactNode {
  const { capture, scope, session } = props
  const side = useAgents((state) => state.side)
  const [from, setFrom] = useState<number | 'end'>(session ? 'end' : 0)
  const query = useApi(
    'agents.conversation',
    { capture, scope, from, count: AT_ONCE },
    { placeholderData: keepPreviousData },
  )
  const [hydration, setHydration] = useState<string>()
  const job = useJob(({ id }) => id === hydration)
  const { channel } = scope

  const hydrate = session && channel !== undefined && isOrdinaryChannel(channel) && (
    <Button
      variant="quiet"
      icon={History}
      disabled={job?.state === 'running'}
      title="Fetch what was said before watching began"
      onClick={() =>
        attempt(
          request('history.loadEarlier', { profile: session.profile, channel }).then(({ id }) => setHydration(id)),
        )
      }
    >
      Load earlier
    </Button>
  )

  function conversation(page: ConversationPage): ReactNode {
    const { responseCount, responses, stuck, undecoded, rooms } = page
    const last = page.from + responses.length
    const nextStuck = stuck.positions.find((position) => position > page.from) ?? stuck.positions[0] ?? 0
    return (
      <>
        <JobNotice job={job} doing="Fetching history" />
        {undecoded > 0 && (
          <Notice tone="warn" icon={Lock} action={<UnlockButton channel={channel} />}>
            {`${plural(undecoded, 'message')} could not be decoded, and may belong here.`}
          </Notice>
        )}
        {stuck.count > 0 && (
          <Notice tone="bad" icon={TriangleAlert} action={<Button onClick={() => setFrom(nextStuck)}>Show</Button>}>
            {`${plural(stuck.count, 'response has', 'responses have')} gone silent without ending.`}
          </Notice>
        )}
        {rooms
          .filter(({ abandoned }) => abandoned)
          .slice(0, 3)
          .map((room) => (
            <Notice
              key={room.channel ?? ''}
              tone="warn"
            >{`Every user has left \`${escapeControls(room.channel ?? 'the channel')}\`, and a response is still streaming.`}</Notice>
          ))}
        {responseCount === 0 ? (
          <Empty
            icon={Bot}
            title="No agent conversation here"
            text="Streamed responses, reasoning, citations and turns are rebuilt here as they arrive."
          />
        ) : (
          <Responses key={query.isPlaceholderData ? 'turning' : from} {...props} page={page} atEnd={from === 'end'} />
        )}
        <footer className="bar list-footer">
          <span className="muted figure">
            {responseCount > responses.length && `${formatCount(page.from + 1)}–${formatCount(last)} of `}
            {plural(responseCount, 'response')}
          </span>
          <IconButton
            icon={ChevronUp}
            label="Earlier responses"
            disabled={page.from === 0}
            onClick={() => setFrom(Math.max(0, page.from - AT_ONCE))}
          />
          <IconButton
            icon={ChevronDown}
            label="Later responses"
            disabled={from === 'end' || (!session && last >= responseCount)}
            onClick={() => setFrom(last + AT_ONCE >= responseCount ? 'end' : last)}
          />
          <ScanBar progress={page} />
          <span className="spacer" />
          {hydrate}
        </footer>
      </>
    )
  }

  return (
    <Split id="agents" second="37%" min={280}>
      <div className="pane">
        <Loaded query={query}>{conversation}</Loaded>
      </div>
      <Tabs
        label="Beside the conversation"
        value={side}
        onChange={(title) => useAgents.setState({ side: title as SidePane })}
        tabs={{
          Approvals: <InboxPane capture={capture} session={session} />,
          Online: <OnlinePane capture={capture} rooms={query.data?.rooms ?? []} />,
          Details: <DetailsPane capture={capture} />,
        }}
      />
    </Split>
  )
}
