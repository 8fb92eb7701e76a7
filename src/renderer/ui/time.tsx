import { useEffect, useState, type ReactNode } from 'react'
import { formatDuration } from '../../shared/text.ts'

const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })
const dateOnly = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' })

const isDate = (time: number): boolean => !Number.isNaN(new Date(time).getTime())

export const formatDateTime = (time: number): string => (isDate(time) ? dateTime.format(time) : '')
export const formatDate = (time: number): string => (isDate(time) ? dateOnly.format(time) : '')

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
