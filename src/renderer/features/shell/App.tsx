import { useQuery } from '@tanstack/react-query'
import {
  Activity,
  Archive,
  Boxes,
  FlaskConical,
  KeyRound,
  Radio,
  Server,
  Stethoscope,
  type LucideIcon,
} from 'lucide-react'
import { type ReactNode } from 'react'
import { VIEW_NAMES, type View } from '../../../shared/commands.ts'
import { Dialogs } from '../../ui/dialogs.tsx'
import { Loaded, Loading } from '../../ui/Empty.tsx'
import { ErrorBoundary } from '../../ui/ErrorBoundary.tsx'
import { useUtc } from '../../ui/time-zone.ts'
import { Toasts } from '../../ui/Toasts.tsx'
import { AppView } from '../app/AppView.tsx'
import { CapturesView } from '../captures/CapturesView.tsx'
import { ChannelsView } from '../channels/ChannelsView.tsx'
import { ConnectionView } from '../connection/ConnectionView.tsx'
import { FindingsBadge } from '../findings/FindingsBadge.tsx'
import { FindingsView } from '../findings/FindingsView.tsx'
import { KeysView } from '../keys/KeysView.tsx'
import { ProfilesView } from '../profiles/ProfilesView.tsx'
import { Welcome } from '../welcome/Welcome.tsx'
import { ImportNotices } from '../workbench/ImportNotices.tsx'
import { WorkbenchView } from '../workbench/WorkbenchView.tsx'
import { useFileDrop } from '../workbench/use-file-drop.ts'
import { Alerts } from './Alerts.tsx'
import { showFirstCapture } from './host-events.ts'
import { goTo, useNavigation } from './navigation.ts'
import { useSessionOf, useSessionPolling, useViewedCapture, type Source } from './source.ts'
import { TopBar } from './TopBar.tsx'
import './shell.css'

function WithSource({ view: SourceView }: { view(source: Source): ReactNode }): ReactNode {
  const id = useNavigation((state) => state.capture)
  const session = useSessionOf(id)
  const summary = useViewedCapture(id)
  if (id === undefined) return <Welcome />
  return (
    <>
      <ImportNotices capture={id} />
      <Loaded query={summary}>{(capture) => <SourceView key={id} capture={capture} session={session} />}</Loaded>
    </>
  )
}

const VIEWS: Record<View, { icon: LucideIcon; content: ReactNode }> = {
  Channels: { icon: Radio, content: <WithSource view={ChannelsView} /> },
  Connection: { icon: Activity, content: <WithSource view={ConnectionView} /> },
  Findings: { icon: Stethoscope, content: <WithSource view={FindingsView} /> },
  Workbench: { icon: FlaskConical, content: <WorkbenchView /> },
  App: { icon: Boxes, content: <AppView /> },
  Captures: { icon: Archive, content: <CapturesView /> },
  Keys: { icon: KeyRound, content: <KeysView /> },
  Profiles: { icon: Server, content: <ProfilesView /> },
}

export function App(): ReactNode {
  const view = useNavigation((state) => state.view)
  const { isPending } = useQuery({ queryKey: ['start'], queryFn: showFirstCapture, staleTime: 'static' })
  const fileHovering = useFileDrop()
  useSessionPolling()
  // Times are formatted everywhere, so a change of zone draws the view afresh.
  const { utc } = useUtc()

  return (
    <div className="shell">
      <TopBar />
      <Alerts />
      <div className="shell-body">
        <nav className="rail" aria-label="Views">
          {VIEW_NAMES.map((name, index) => {
            const Icon = VIEWS[name].icon
            return (
              <button
                key={name}
                type="button"
                aria-current={name === view ? 'page' : undefined}
                title={`Alt+${index + 1}`}
                onClick={() => goTo(name)}
              >
                <Icon />
                {name}
                {name === 'Findings' && <FindingsBadge />}
              </button>
            )
          })}
        </nav>
        <main className="pane">
          <ErrorBoundary key={`${view} ${utc}`}>{isPending ? <Loading /> : VIEWS[view].content}</ErrorBoundary>
        </main>
      </div>
      {fileHovering && <div className="drop-target">Drop it to open it</div>}
      <Dialogs />
      <Toasts />
    </div>
  )
}
