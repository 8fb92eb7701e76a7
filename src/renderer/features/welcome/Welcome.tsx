import { Archive, ArrowRight, Play, Plug, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { describeTarget } from '../../../shared/endpoint.ts'
import { DEMO_PROFILE_ID } from '../../../shared/sessions.ts'
import { useApi } from '../../bridge/queries.ts'
import { Swatch } from '../../ui/Badge.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { openRecent } from '../captures/actions.tsx'
import { connectProfile, newProfile } from '../profiles/actions.tsx'
import { goTo } from '../shell/navigation.ts'
import { Logo } from './Logo.tsx'
import './welcome.css'

const RECENT_SHOWN = 4

function Choice({
  icon: Icon,
  title,
  text,
  onClick,
}: {
  icon: LucideIcon
  title: string
  text: string
  onClick(): void
}): ReactNode {
  return (
    <button type="button" className="welcome-choice" onClick={onClick}>
      <Icon />
      <strong>{title}</strong>
      <span className="muted">{text}</span>
    </button>
  )
}

export function Welcome(): ReactNode {
  const { data: profiles = [], error } = useApi('profiles.list', {})
  const { data: recent = [] } = useApi('captures.recent', {})
  return (
    <div className="scroll welcome">
      <div className="welcome-content">
        <header>
          <Logo size={48} />
          <h1>Channelscope</h1>
          <p className="muted">Watch Ably channels live, record them, and read encrypted payloads.</p>
        </header>
        {error && <Notice tone="bad">{error.message}</Notice>}
        {profiles.length > 0 && (
          <ul className="welcome-profiles" aria-label="Profiles">
            {profiles.map((profile) => (
              <li key={profile.id}>
                <button type="button" className="row" onClick={() => attempt(connectProfile(profile.id))}>
                  <Swatch colour={profile.colour} />
                  <strong className="clip">{profile.name}</strong>
                  <span className="muted mono clip spacer">{describeTarget(profile)}</span>
                  Connect <ArrowRight />
                </button>
              </li>
            ))}
          </ul>
        )}
        <div className="welcome-choices">
          <Choice
            icon={Plug}
            title="Connect to Ably"
            text="With an API key. It stays read-only until you unlock it."
            onClick={() => attempt(newProfile())}
          />
          <Choice
            icon={Play}
            title="Try the demo"
            text="Live, encrypted traffic on this machine. No account needed."
            onClick={() => attempt(connectProfile(DEMO_PROFILE_ID))}
          />
        </div>
        {recent.length > 0 && (
          <ul className="welcome-profiles" aria-label="Recent captures">
            {recent.slice(0, RECENT_SHOWN).map(({ label, path }) => (
              <li key={path}>
                <button type="button" className="row" title={path} onClick={() => attempt(openRecent(path))}>
                  <Archive className="muted" />
                  <span className="clip spacer recent-name">{label}</span>
                  Open <ArrowRight />
                </button>
              </li>
            ))}
          </ul>
        )}
        <p className="muted welcome-more">
          Or{' '}
          <button type="button" onClick={() => goTo('Workbench')}>
            decrypt something you have
          </button>
          , or{' '}
          <button type="button" onClick={() => goTo('Captures')}>
            open a capture
          </button>
          .
        </p>
      </div>
    </div>
  )
}
