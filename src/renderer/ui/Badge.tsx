import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ProfileColour } from '../../shared/profile-look.ts'
import type { ChannelState, ConnectionState } from '../../shared/protocol.ts'
import './controls.css'

export type Tone = 'idle' | 'accent' | 'ok' | 'warn' | 'bad'

export const STATE_TONES: Record<ConnectionState | ChannelState, Tone> = {
  initialized: 'idle',
  connecting: 'accent',
  attaching: 'accent',
  connected: 'ok',
  attached: 'ok',
  disconnected: 'warn',
  suspended: 'warn',
  closing: 'idle',
  detaching: 'idle',
  closed: 'idle',
  detached: 'idle',
  failed: 'bad',
}

interface BadgeProps {
  tone?: Tone
  icon?: LucideIcon
  title?: string
  children: ReactNode
}

export function Badge({ tone = 'idle', icon: Icon, title, children }: BadgeProps): ReactNode {
  return (
    <span className="badge" data-tone={tone} title={title}>
      {Icon && <Icon />}
      {children}
    </span>
  )
}

export function StateBadge({ state }: { state: ConnectionState | ChannelState }): ReactNode {
  return (
    <Badge tone={STATE_TONES[state]}>
      <span className="dot" />
      {state}
    </Badge>
  )
}

export function Swatch({ colour }: { colour: ProfileColour }): ReactNode {
  return <span className="swatch" style={{ background: `var(--profile-${colour})` }} />
}
