import type { AblyErrorInfo } from './captures.ts'
import { describeReason, formatClock, formatDuration, plural } from './text.ts'

export const MARKER_TYPES = [
  'attached',
  'resumed',
  'gap',
  'delta-broken',
  'history',
  'unrecorded',
  'continued',
] as const

/**
 * `joined`: history reached the last message before the gap, so nothing is missing. `exhausted`: Ably has no more.
 * `partial`: there is more to fetch.
 */
export const FILL_OUTCOMES = ['joined', 'exhausted', 'partial'] as const

/** A line in a channel's message list that says how its continuity stands at that point. */
export interface Marker {
  type: (typeof MARKER_TYPES)[number]
  /** When the channel was last known to be heard. */
  from?: number | undefined
  /** The attach point, up to which history is contiguous with what follows. */
  serial?: string | undefined
  /** The server's timestamp of the last message before it. */
  after?: number | undefined
  /** How many records are missing, where recording failed. */
  count?: number | undefined
  rewind?: string | undefined
  backlog?: boolean | undefined
  reason?: AblyErrorInfo | undefined
  /** What has been fetched from history and placed before it. */
  fill?: { count: number; outcome: (typeof FILL_OUTCOMES)[number] } | undefined
}

export interface MarkerRow extends Marker {
  kind: 'marker'
  id: number
  at: number
  channel?: string | undefined
}

function describeFill({ type, fill, after }: Marker): string {
  if (!fill) return ''
  const fetched = `${plural(fill.count, 'message')} from history above`
  if (fill.outcome === 'partial') return `${fetched}, and there are more. `
  if (fill.outcome === 'joined') return `${fetched}; nothing is missing. `
  return type === 'gap' && after !== undefined
    ? `${fetched}; older ones have expired, and may be missing. `
    : `${fetched}, which is all that Ably has. `
}

function describeEvent({ type, from, rewind, backlog, count = 0 }: Marker, at: number): string {
  if (type === 'history') return ''
  if (type === 'continued') return 'The capture before this one was full, and recording goes on here'
  if (type === 'delta-broken') return 'A delta could not be applied, so Ably was asked to send it again in full'
  if (type === 'attached')
    return rewind ? `Attached with rewind ${rewind}${backlog ? '' : ', which found nothing'}` : 'Attached'
  const since = from ?? at
  if (type === 'unrecorded')
    return `${count > 0 ? plural(count, 'record') : 'Frames'} since ${formatClock(since).slice(0, 8)} could not be recorded`
  if (type === 'resumed') return `Interrupted for up to ${formatDuration(at - since)}; resumed with no gap`
  return `Continuity lost from ${formatClock(since).slice(0, 8)} to ${formatClock(at).slice(0, 8)}`
}

export function describeMarker(marker: Marker, at: number): string {
  const event = describeEvent(marker, at)
  const reason = marker.reason ? `: ${describeReason(marker.reason)}` : ''
  return `${describeFill(marker)}${event && `${event}${reason}.`}`.trim()
}
