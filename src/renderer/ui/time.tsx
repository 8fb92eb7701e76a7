import { useEffect, useState, type ReactNode } from 'react'
import { formatDuration } from '../../shared/text.ts'

const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })
const dateOnly = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' })

const isDate = (time: number): boolean => !Number.isNaN(new Date(time).getTime())

export const formatDateTime = (time: number): string => (isDate(time) ? dateTime.format(time) : '')
export const formatDate = (time: number): string => (isDate(time) ? dateOnly.format(time) : '')

export function Countdown({ until }: { until: number }): ReactNode {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 250)
    return () => clearInterval(timer)
  }, [])
  return (
    <span className="figure">
      {formatDuration(Math.max(0, Math.ceil((until - now) / 1000)) * 1000).replace('0 ms', '0 s')}
    </span>
  )
}
