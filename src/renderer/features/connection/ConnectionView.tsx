import type { ReactNode } from 'react'
import { DEMO_PROFILE_ID } from '../../../shared/sessions.ts'
import { useApi } from '../../bridge/queries.ts'
import { Loaded } from '../../ui/Empty.tsx'
import { Split } from '../../ui/Split.tsx'
import { showMachine, useNavigation } from '../shell/navigation.ts'
import type { Source } from '../shell/source.ts'
import { ConnectionControls } from './ConnectionControls.tsx'
import { FaultsPanel } from './FaultsPanel.tsx'
import { Frames } from './Frames.tsx'
import { IdentityBar } from './IdentityBar.tsx'
import { LatencyPlot } from './LatencyPlot.tsx'
import { CHANNEL_MACHINE, CONNECTION_MACHINE } from './machines.ts'
import { StateDiagram } from './StateDiagram.tsx'
import { Timeline } from './Timeline.tsx'
import './connection.css'

export function ConnectionView({ capture, session }: Source): ReactNode {
  const channel = useNavigation((state) => state.machine)
  const states = useApi('states.transitions', { capture: capture.id, channel })
  const channels = capture.channels.flatMap((counted) => counted.channel ?? []).sort()
  return (
    <Split id="connection" orientation="vertical" first="60%">
      <Split id="machine" second="40%" min={300}>
        <div className="pane">
          <div className="bar">
            <h1 className="unseen">States</h1>
            <select
              className="input machine-choice"
              aria-label="Whose states to show"
              value={channel ?? ''}
              onChange={({ target }) => showMachine(target.value || undefined)}
            >
              <option value="">Connection</option>
              <optgroup label="Channels">
                {channels.map((name) => (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ))}
              </optgroup>
            </select>
            <span className="spacer" />
            {session && <ConnectionControls session={session} />}
          </div>
          <Loaded query={states}>
            {({ transitions, last }) => (
              <StateDiagram
                machine={channel === undefined ? CONNECTION_MACHINE : CHANNEL_MACHINE}
                transitions={transitions}
                last={last}
              />
            )}
          </Loaded>
          {session && <IdentityBar session={session} />}
          {session?.profile === DEMO_PROFILE_ID && <FaultsPanel channel={channel ?? session.channels[0]?.name} />}
        </div>
        <div className="pane">
          <div className="bar">
            <h2>Timeline</h2>
          </div>
          <Timeline key={channel} capture={capture.id} channel={channel} live={session !== undefined} />
          <LatencyPlot capture={capture.id} />
        </div>
      </Split>
      <Frames key={channel} capture={capture.id} channel={channel} />
    </Split>
  )
}
