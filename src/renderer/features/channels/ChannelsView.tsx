import { Inbox, Plus, Radio } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { useNavigation } from '../shell/navigation.ts'
import type { Source } from '../shell/source.ts'
import { attachChannel } from './AttachDialog.tsx'
import { ChannelHeader } from './ChannelHeader.tsx'
import { ChannelTree } from './ChannelTree.tsx'
import { channelTree, scopeId } from './tree.ts'
import './channels.css'

export function ChannelsView({ capture, session }: Source): ReactNode {
  const scope = useNavigation((state) => state.scope)
  const root = channelTree(capture.channels, session?.channels ?? [])
  const attach = session && (() => attempt(attachChannel(session.profile)))

  if (attach && root.children.length === 0) {
    return (
      <Empty
        icon={Radio}
        tone="accent"
        title="Attach a channel to watch it"
        text="Everything that arrives is recorded, and stays readable after the session ends."
      >
        <Button variant="primary" icon={Plus} onClick={attach}>
          Attach a channel…
        </Button>
      </Empty>
    )
  }
  const empty = session ? (
    <Empty
      icon={Inbox}
      title="Nothing has arrived yet"
      text="Messages appear as they are published. To see earlier ones, attach with a rewind."
    />
  ) : (
    <Empty icon={Inbox} title="No messages" text="None were recorded here." />
  )
  return (
    <Split id="channels" first={240} min={170}>
      <section className="pane channels" aria-label="Channel list">
        <div className="bar">
          <h2 className="spacer">Channels</h2>
          {attach && (
            <Button variant="quiet" icon={Plus} onClick={attach}>
              Attach…
            </Button>
          )}
        </div>
        <ChannelTree root={root} />
      </section>
      <MessageBrowser
        key={scopeId(scope)}
        capture={capture}
        scope={scope}
        live={session !== undefined}
        header={<ChannelHeader scope={scope} session={session} />}
        empty={empty}
      />
    </Split>
  )
}
