import { useEffect, useState, type ReactNode } from 'react'
import { formatDuration } from '../../shared/text.ts'
import { useUtc } from './time-zone.ts'

function formatter(options: Intl.DateTimeFormatOptions): (time: number) => string {
  const [local, utc] = [undefined, 'UTC'].map(
    (timeZone) => new Intl.DateTimeFormat(undefined, { ...options, timeZone }),
  )
  return (time) =>
    Number.isNaN(new Date(time).getTime()) ? '' : ((useUtc.getState().utc ? utc : local)?.format(time) ?? '')
}

export const formatDateTime = formatter({ dateStyle: 'medium', timeStyle: 'short' })
export const formatDate = formatter({ dateStyle: 'medium' })

function useNow(everyMs: number): number {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setNow(Date.now()), everyMs)
    return () => clearInterval(timer)
  }, [everyMs])
  return now
}

export function Age({ since }: { since: number }): ReactNode {
  const seconds = Math.max(1, Math.floor((useNow(1000) - since) / 1000))
  return <span className="figure">{formatDuration(seconds * 1000)}</span>
}

export function Countdown({ until }: { until: number }): ReactNode {
  const now = useNow(250)
  return (
    <span className="figure">
      {formatDuration(Math.max(0, Math.ceil((until - now) / 1000)) * 1000).replace('0 ms', '0 s')}
    </span>
  )
}
