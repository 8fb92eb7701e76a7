import type { UseQueryResult } from '@tanstack/react-query'
import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { messageOf } from '../../shared/errors.ts'
import type { Tone } from './Badge.tsx'
import { Button } from './Button.tsx'
import { HelpForCodes } from './ErrorHelp.tsx'
import { Sentence } from './Sentence.tsx'
import './feedback.css'

interface EmptyProps {
  icon: LucideIcon
  tone?: Tone
  title: string
  text?: string
  /** What to do about it. */
  children?: ReactNode
}

export function Empty({ icon: Icon, tone = 'idle', title, text, children }: EmptyProps): ReactNode {
  return (
    <div className="empty" data-tone={tone}>
      <Icon />
      <h2>{title}</h2>
      {text && (
        <p>
          <Sentence>{text}</Sentence>
          <HelpForCodes text={text} />
        </p>
      )}
      {children && <div className="row">{children}</div>}
    </div>
  )
}

export function Loading(): ReactNode {
  return (
    <div className="empty loading" data-tone="idle" role="status" aria-label="Loading">
      <LoaderCircle />
    </div>
  )
}

export function Failure({ error, onRetry }: { error: unknown; onRetry(): void }): ReactNode {
  return (
    <Empty icon={CircleAlert} tone="bad" title="This cannot be shown" text={messageOf(error)}>
      <Button onClick={onRetry}>Try again</Button>
    </Empty>
  )
}

/** A query's data, or the state that it is in instead. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>
  children(data: Data): ReactNode
}): ReactNode {
  if (query.error) return <Failure error={query.error} onRetry={() => void query.refetch()} />
  return query.data === undefined ? <Loading /> : children(query.data)
}
