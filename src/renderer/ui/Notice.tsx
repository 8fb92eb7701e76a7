import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Tone } from './Badge.tsx'
import { HelpForCodes } from './ErrorHelp.tsx'
import { Sentence } from './Sentence.tsx'
import './feedback.css'

const ICONS: Record<Tone, LucideIcon> = {
  idle: Info,
  accent: Info,
  ok: CircleCheck,
  warn: TriangleAlert,
  bad: CircleAlert,
}

interface NoticeProps {
  tone?: Tone
  icon?: LucideIcon
  action?: ReactNode
  children: ReactNode
}

export function Notice({ tone = 'idle', icon: Icon = ICONS[tone], action, children }: NoticeProps): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div className="notice-text">
        {typeof children === 'string' ? (
          <>
            <Sentence>{children}</Sentence>
            <HelpForCodes text={children} />
          </>
        ) : (
          children
        )}
      </div>
      {action}
    </div>
  )
}
