import { Archive, ChevronsUpDown, CircleStop, Clock, Lock, LockOpen, Play, Plus, Save } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ProfileColour } from '../../../shared/profile-look.ts'
import { DEMO_PROFILE_ID, type SessionStatus } from '../../../shared/sessions.ts'
import { formatCount, plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge, StateBadge, Swatch } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Menu, MenuItem, MenuRule } from '../../ui/Menu.tsx'
import { toggleUtc, useUtc } from '../../ui/time-zone.ts'
import { Countdown, formatDateTime } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { InboxButton } from '../agents/InboxButton.tsx'
import { keepCapture } from '../captures/actions.tsx'
import { runCommand } from '../commands/run-command.tsx'
import { Keys } from '../commands/ShortcutSheet.tsx'
import { connectProfile, endSession, newProfile, toggleLock } from '../profiles/actions.tsx'
import { Logo } from '../welcome/Logo.tsx'
import { goTo, useNavigation } from './navigation.ts'
import { useLatency, useSessionOf, useSessions, useViewedCapture, type ViewedCapture } from './source.ts'

function SourceMenu({ name, colour }: { name: string | undefined; colour: ProfileColour | undefined }): ReactNode {
  const profiles = useApi('profiles.list', {}).data ?? []
  const sessions = useSessions()
  const badgeOf = (id: string): ReactNode => {
    const state = sessions.find(({ profile }) => profile === id)?.state
    return state && <StateBadge state={state} />
  }
  const trigger = (
    <Button variant="quiet" className="source" aria-label={`Switch profile: ${name ?? 'not connected'}`}>
      {colour && <Swatch colour={colour} />}
      <span className="clip">{name ?? 'Not connected'}</span>
      <ChevronsUpDown className="muted" />
    </Button>
  )
  return (
    <Menu trigger={trigger}>
      {profiles.map((profile) => (
        <MenuItem key={profile.id} onSelect={() => attempt(connectProfile(profile.id))}>
          <Swatch colour={profile.colour} />
          <span className="clip spacer">{profile.name}</span>
          {badgeOf(profile.id)}
        </MenuItem>
      ))}
      <MenuItem icon={Play} onSelect={() => attempt(connectProfile(DEMO_PROFILE_ID))}>
        <span className="spacer">Demo</span>
        {badgeOf(DEMO_PROFILE_ID)}
      </MenuItem>
      <MenuRule />
      <MenuItem icon={Plus} onSelect={() => attempt(newProfile())}>
        New profile…
      </MenuItem>
      <MenuItem icon={Archive} onSelect={() => goTo('Captures')}>
        Open a capture…
      </MenuItem>
    </Menu>
  )
}

function LiveStatus({ session, messages }: { session: SessionStatus; messages: number }): ReactNode {
  const { state, readOnly, recordingError, identity } = session
  const latency = useLatency(session.profile)
  return (
    <>
      <span className="row" role="status" aria-label="Connection state">
        <StateBadge state={state} />
      </span>
      {latency !== undefined && (
        <span className="muted figure latency" title="Round-trip time">
          {latency < 10 ? latency.toFixed(1) : Math.round(latency)} ms
        </span>
      )}
      <Button
        variant="quiet"
        className={readOnly ? '' : 'unlocked'}
        icon={readOnly ? Lock : LockOpen}
        title={readOnly ? 'Unlock this profile' : 'Make this profile read-only'}
        onClick={() => attempt(toggleLock(session))}
      >
        {readOnly ? 'read-only' : 'unlocked'}
      </Button>
      <span className="row muted figure" data-tone="bad" title="Messages in this session's capture">
        <span className="dot" />
        {recordingError ? 'not recording' : 'recording'} {formatCount(messages)}
      </span>
      <InboxButton capture={session.capture} />
      <span className="spacer" />
      {identity.expiresAt !== undefined && (
        <span className="muted clip expiry">
          token expires in <Countdown until={identity.expiresAt} />
        </span>
      )}
      <Button variant="quiet" icon={CircleStop} onClick={() => attempt(endSession(session))}>
        End session
      </Button>
    </>
  )
}

function CaptureStatus({ capture }: { capture: ViewedCapture }): ReactNode {
  return (
    <>
      <Badge icon={Archive}>{capture.place === 'scratch' ? 'in memory' : 'capture'}</Badge>
      <span className="muted figure">
        {formatDateTime(capture.createdAt)} · {plural(capture.messages, 'message')}
      </span>
      <span className="spacer" />
      {capture.place === 'scratch' && (
        <Button variant="quiet" icon={Save} onClick={() => attempt(keepCapture(capture.id))}>
          Keep as a capture
        </Button>
      )}
    </>
  )
}

export function TopBar(): ReactNode {
  const id = useNavigation((state) => state.capture)
  const session = useSessionOf(id)
  const { data: capture } = useViewedCapture(id)
  const { utc } = useUtc()
  const { name, colour } = session ?? capture ?? {}
  return (
    <header className="top-bar" style={session && { boxShadow: `inset 0 2px var(--profile-${session.colour})` }}>
      <div className="top-bar-logo">
        <Logo size={22} />
      </div>
      <SourceMenu name={name} colour={colour} />
      {session ? (
        <LiveStatus session={session} messages={capture?.messages ?? 0} />
      ) : capture ? (
        <CaptureStatus capture={capture} />
      ) : (
        <span className="spacer" />
      )}
      <div className="row top-bar-tools">
        <Button variant="quiet" icon={Clock} title="Switch between local time and UTC" onClick={toggleUtc}>
          {utc ? 'UTC' : 'Local'}
        </Button>
        <Button variant="quiet" data-palette title="Command palette" onClick={() => runCommand('palette')}>
          <span className="unseen">Command palette</span>
          <Keys of="palette" />
        </Button>
      </div>
    </header>
  )
}
