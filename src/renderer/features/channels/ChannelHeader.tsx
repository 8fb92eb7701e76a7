import { Activity, Plug, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Scope } from '../../../shared/channels.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { describeReason, escapeControls } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { StateBadge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { showMachine } from '../shell/navigation.ts'
import { attachChannel } from './AttachDialog.tsx'

export function ChannelHeader({ scope, session }: { scope: Scope; session: SessionStatus | undefined }): ReactNode {
  const { channel, branch } = scope
  const live = session?.channels.find(({ name }) => name === channel)
  const active = live?.state === 'attached' || live?.state === 'attaching' || live?.state === 'suspended'
  const title = channel ?? (branch === undefined ? 'All channels' : `${branch}:*`)
  return (
    <>
      <div className="bar">
        <h1 className="clip">{escapeControls(title)}</h1>
        {live && <StateBadge state={live.state} />}
        <span className="spacer" />
        {channel !== undefined && (
          <Button variant="quiet" icon={Activity} onClick={() => showMachine(channel)}>
            States
          </Button>
        )}
        {session && channel !== undefined && (
          <Button
            variant="quiet"
            icon={active ? Unplug : Plug}
            onClick={() =>
              attempt(
                active
                  ? request('channels.detach', { profile: session.profile, channel })
                  : attachChannel(session.profile, channel),
              )
            }
          >
            {active ? 'Detach' : 'Attach…'}
          </Button>
        )}
      </div>
      {live?.reason && live.state !== 'detached' && (
        <Notice tone={live.state === 'failed' ? 'bad' : 'warn'}>{`${describeReason(live.reason)}.`}</Notice>
      )}
    </>
  )
}
