import type { Signed } from '../../shared/agents.ts'
import type { Evidence } from '../../shared/findings.ts'
import { escapeControls } from '../../shared/text.ts'
import type { SeenChange, SeenFrame, SeenMarker, SeenRecord } from '../channel/observation.ts'
import type { Item } from '../codec/item.ts'
import { asString } from '../codec/json.ts'
import { timeOf } from '../query/record.ts'

export const MAX_EVIDENCE = 20

export const ofRecord = ({ ref, at, item }: SeenRecord, note: string): Evidence => ({
  ref,
  kind: 'message',
  note,
  id: asString(item.wire.id),
  time: timeOf(item, at),
})

export const ofSigned = ({ ref, time }: Pick<Signed, 'ref' | 'time'>, note: string): Evidence => ({
  ref,
  kind: 'message',
  note,
  time,
})

export function ofEvent(seen: SeenFrame | SeenMarker | SeenChange, note: string): Evidence {
  return {
    ref: seen.ref,
    kind: 'frame' in seen ? 'frame' : 'marker' in seen ? 'marker' : 'state',
    note,
    time: seen.at || undefined,
  }
}

/** Someone else's text, as a name in a sentence. */
export const named = (text: string): string => `\`${escapeControls(text.slice(0, 200)).replaceAll('`', "'")}\``

/** Who published it, as precisely as stays the same across reconnections. */
export const publisherOf = ({ wire }: Item): string => asString(wire.clientId) ?? asString(wire.connectionId) ?? ''

export function describePublisher({ wire }: Item): string {
  const [clientId, connectionId] = [asString(wire.clientId), asString(wire.connectionId)]
  return clientId ? named(clientId) : connectionId ? `connection ${named(connectionId)}` : 'an unnamed publisher'
}

/** In UTC, since a finding is read in other time zones too. */
export function moment(time: number | undefined, precision: 's' | 'ms' = 's'): string {
  const date = new Date(time ?? NaN)
  return Number.isNaN(date.getTime())
    ? 'an unknown time'
    : `${date.toISOString().slice(0, precision === 's' ? -5 : -1)}Z`
}

/** To the millisecond: it may be shorter than a second, and is what to ask history for. */
export const stretch = (from: number | undefined, to: number | undefined): string =>
  `from ${moment(from, 'ms')} to ${moment(to, 'ms')}`
