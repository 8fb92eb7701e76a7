import type { AblyErrorInfo } from './captures.ts'

const counts = new Intl.NumberFormat('en-US')

export const formatCount = (count: number): string => counts.format(count)

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`
  const units = ['KiB', 'MiB', 'GiB']
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), units.length)
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power - 1]}`
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`
  if (ms < 10_000) return `${Number((ms / 1000).toFixed(1))} s`
  const seconds = Math.round(ms / 1000)
  if (seconds < 60) return `${seconds} s`
  const minutes = Math.floor(seconds / 60)
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

let inUtc = false

export const showClockInUtc = (utc: boolean): void => void (inUtc = utc)

/** The time of day to the millisecond: local, unless the operator has chosen UTC. */
export function formatClock(time: number): string {
  const date = new Date(time)
  const pad = (value: number, width = 2): string => String(value).padStart(width, '0')
  if (Number.isNaN(date.getTime())) return String(time)
  if (inUtc) return date.toISOString().slice(-13, -1)
  return `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}.${pad(date.getMilliseconds(), 3)}`
}

// C0 and C1 controls can drive a terminal; separators and direction marks can disguise the text around them.
// oxlint-disable-next-line no-control-regex
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Spells control characters as JSON would, so that someone else's text stays on one line and does nothing. */
export function escapeControls(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => SHORT_ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Valid JSON text on one line, with every token as it was sent. */
export function compactJson(text: string): string {
  if (!/[\n\r\t]/.test(text)) return text
  // Raw line breaks and tabs cannot be inside a JSON string, so they and the indent after them are only layout.
  return text.replace(/[\n\r\t][ \n\r\t]*/g, '')
}

export function describeReason({ message, code }: AblyErrorInfo): string {
  const sentence = message.replace(/[.\s]+$/, '')
  return code ? `${sentence} (Ably error ${code})` : sentence
}

/** What a search could not look into, if anything. */
export function describeUnsearched({ locked, unreadable }: { locked: number; unreadable: number }): string | undefined {
  const parts = [
    locked > 0 && `${plural(locked, 'message')} for lack of a key`,
    unreadable > 0 && `${plural(unreadable, 'message')} that could not be decoded`,
  ]
  return locked + unreadable > 0 ? `The search could not look into ${parts.filter(Boolean).join(', nor ')}.` : undefined
}
