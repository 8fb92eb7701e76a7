import { Bot, UserRound, UsersRound } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ConversationPage } from '../../../shared/agents.ts'
import { escapeControls } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { showDetails } from './agents-state.ts'
import { SourceButton } from './Signature.tsx'

export function OnlinePane({ capture, rooms }: { capture: string; rooms: ConversationPage['rooms'] }): ReactNode {
  if (rooms.length === 0)
    return <Empty icon={UsersRound} title="No presence seen" text="Users and agents appear here when they enter." />
  return (
    <ScrollArea label="Online">
      {rooms.map(({ channel, attendees }) => (
        <section key={channel ?? ''}>
          <h3 className="side-heading clip">{escapeControls(channel ?? 'No channel')}</h3>
          {attendees.length === 0 && <p className="approval muted">Everyone has left.</p>}
          {attendees.map(({ clientId, kind, devices }) => (
            <div key={clientId} className="approval">
              <div className="row">
                <strong className="clip spacer">{escapeControls(clientId)}</strong>
                <Badge icon={kind === 'agent' ? Bot : UserRound}>{kind}</Badge>
              </div>
              {devices.map(({ ref, label }) => (
                <div key={ref} className="row">
                  <span className="muted clip spacer">{escapeControls(label)}</span>
                  <SourceButton of="this device" onClick={() => showDetails({ capture, ref })} />
                </div>
              ))}
            </div>
          ))}
        </section>
      ))}
    </ScrollArea>
  )
}
