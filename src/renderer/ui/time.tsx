import { useEffect, useState, type ReactNode } from 'react'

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
  return <span className="figure">{Math.max(0, Math.ceil((until - now) / 1000))} s</span>
}
