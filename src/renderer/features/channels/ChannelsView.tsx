import { Plus, Radio, Search } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { useNavigation } from '../shell/navigation.ts'
import type { Source } from '../shell/source.ts'
import { attachChannel } from './AttachDialog.tsx'
import { browseChannels } from './BrowseDialog.tsx'
import { ChannelPane } from './ChannelPane.tsx'
import { ChannelTree } from './ChannelTree.tsx'
import { channelTree, scopeId } from './tree.ts'
import './channels.css'

export function ChannelsView({ capture, session }: Source): ReactNode {
  const scope = useNavigation((state) => state.scope)
  const root = channelTree(capture.channels, session?.channels ?? [])
  const attach = session && (() => attempt(attachChannel(session.profile)))
  const browse = session && (() => attempt(browseChannels(session.profile)))

  if (session && root.children.length === 0) {
    return (
      <Empty
        icon={Radio}
        tone="accent"
        title="Attach a channel to watch it"
        text="Everything that arrives is recorded, and stays readable after the session ends."
      >
        <Button icon={Search} onClick={browse}>
          Browse active channels…
        </Button>
        <Button variant="primary" icon={Plus} onClick={attach}>
          Attach a channel…
        </Button>
      </Empty>
    )
  }
  return (
    <Split id="channels" first={240} min={200}>
      <section className="pane channels" aria-label="Channel list">
        <div className="bar">
          <h2 className="spacer">Channels</h2>
          {session && (
            <>
              <IconButton icon={Search} label="Browse active channels…" onClick={browse} />
              <Button variant="quiet" icon={Plus} onClick={attach}>
                Attach…
              </Button>
            </>
          )}
        </div>
        <ChannelTree root={root} />
      </section>
      <ChannelPane key={scopeId(scope)} capture={capture} session={session} scope={scope} />
    </Split>
  )
}
