import { Activity, Inbox, Plug, SearchX, Send, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import { isOrdinaryChannel, parseChannelName } from '../../../shared/channel-name.ts'
import type { Scope } from '../../../shared/channels.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { StateBadge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { AgentsPane } from '../agents/AgentsPane.tsx'
import { BookmarksPane } from '../bookmarks/BookmarksPane.tsx'
import { ChartsPane } from '../charts/ChartsPane.tsx'
import { DiffPane } from '../diff/DiffPane.tsx'
import { HistoryPane } from '../history/HistoryPane.tsx'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { PresencePane } from '../presence/PresencePane.tsx'
import { compose } from '../publish/Composer.tsx'
import { SearchBar } from '../search/SearchBar.tsx'
import { useActiveSearch } from '../search/search-state.ts'
import { showMachine, useNavigation } from '../shell/navigation.ts'
import type { Source } from '../shell/source.ts'
import { attachChannel } from './AttachDialog.tsx'
import { ChannelFacts } from './ChannelFacts.tsx'

function AttachToggle({
  session: { profile, channels },
  channel,
}: {
  session: SessionStatus
  channel: string
}): ReactNode {
  const live = channels.find(({ name }) => name === channel)
  const active = live?.state === 'attached' || live?.state === 'attaching' || live?.state === 'suspended'
  return (
    <Button
      variant="quiet"
      icon={active ? Unplug : Plug}
      onClick={() =>
        attempt(
          active ? request('channels.detach', { profile, channel }) : attachChannel(profile, channel, live?.options),
        )
      }
    >
      {active ? 'Detach' : 'Attach again…'}
    </Button>
  )
}

/** One channel, a branch of them, or all. */
export function ChannelPane({ capture, session, scope }: Source & { scope: Scope }): ReactNode {
  const tab = useNavigation((state) => state.tab)
  const search = useActiveSearch()
  const { channel, branch } = scope
  const live = session?.channels.find(({ name }) => name === channel)
  const base = channel && parseChannelName(channel).base
  const ordinary = channel !== undefined && isOrdinaryChannel(channel) ? channel : undefined

  const empty = session ? (
    <Empty icon={Inbox} title="Nothing has arrived yet" text="Messages appear here as they are published." />
  ) : (
    <Empty icon={Inbox} title="No messages" text="None were recorded here." />
  )
  const tabs = {
    Messages: (
      <>
        <SearchBar capture={capture.id} scope={scope} />
        <MessageBrowser
          capture={capture}
          scope={scope}
          session={session}
          search={search}
          empty={search ? <Empty icon={SearchX} title="No match so far" /> : empty}
        />
      </>
    ),
    Diff: <DiffPane capture={capture.id} scope={scope} />,
    ...(ordinary && { Presence: <PresencePane capture={capture.id} channel={ordinary} session={session} /> }),
    Agents: <AgentsPane capture={capture.id} scope={scope} session={session} />,
    Charts: <ChartsPane capture={capture.id} scope={scope} />,
    ...(ordinary && session && { History: <HistoryPane profile={session.profile} channel={ordinary} /> }),
    ...(capture.bookmarks > 0 && { Bookmarks: <BookmarksPane capture={capture.id} /> }),
  }
  const heading = (
    <header className="row channel-heading">
      <h1 className="clip">{escapeControls(base ?? (branch === undefined ? 'All channels' : `${branch}:*`))}</h1>
      {live && <StateBadge state={live.state} />}
    </header>
  )

  return (
    <Tabs
      label="Views of the channel"
      tabs={tabs}
      value={tab}
      onChange={(title) => useNavigation.setState({ tab: title })}
      before={heading}
      below={channel !== undefined && <ChannelFacts channel={channel} live={live} />}
    >
      <div className="row channel-actions">
        {session && (
          <Button
            variant="quiet"
            icon={Send}
            onClick={() => attempt(compose(session, base && isOrdinaryChannel(base) ? base : ''))}
          >
            Publish…
          </Button>
        )}
        {channel !== undefined && (
          <Button variant="quiet" icon={Activity} onClick={() => showMachine(channel)}>
            States
          </Button>
        )}
        {session && channel !== undefined && <AttachToggle session={session} channel={channel} />}
      </div>
    </Tabs>
  )
}
