import type { Item } from '../../core/codec/item.ts'
import { asNumber, asString } from '../../core/codec/json.ts'
import type { HistoryQuery } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Marker, MarkerRow } from '../../shared/markers.ts'
import { formatCount } from '../../shared/text.ts'
import type { Capture } from '../capture/capture-host.ts'
import { entryOfItem, itemOfEntry } from '../capture/entry.ts'
import { IDS_BEFORE_MARKER } from '../capture/schema.ts'
import type { Connection } from './connection.ts'
import { historyPages } from './rest.ts'

/** Reports how many records are in; says whether to go on. */
export type Progress = (count: number) => boolean

/** How far back one request for earlier messages goes. A gap is filled to its end. */
const EARLIER_AT_ONCE = 1000
/** How many recorded messages on each side are compared with history. More than a publish or a rewind can hold. */
const OVERLAP = 5000

/** History gives a changed message under its first serial, and perhaps another id. */
const identityOf = ({ wire }: Item): string | undefined => asString(wire.serial) ?? asString(wire.id)

const entriesOf = (items: Item[]) => items.map((item) => entryOfItem({ ...item, origin: 'history' }, Date.now()))

/** Fetches history up to a marker's attach point and puts it before the marker, leaving out what is recorded. */
export async function backfill(
  connection: Connection,
  capture: Capture,
  marker: MarkerRow,
  progress: Progress,
): Promise<void> {
  const { channel, serial, type } = marker
  if (channel === undefined || serial === undefined)
    throw new ScopeError('invalid', 'There is no attach point here to fetch history up to.')
  const edge = marker.id - IDS_BEFORE_MARKER
  const messages = { kinds: ['message'], channel } as const
  const earlier = (await capture.call('beside', messages, edge + 1, 'before', OVERLAP)).map(itemOfEntry)
  const later = await capture.call('beside', messages, edge, 'after', OVERLAP)
  const before = new Set(earlier.map(identityOf))
  const known = new Set([...before, ...later.map(itemOfEntry).map(identityOf)])
  known.delete(undefined)

  const oldestFilled = later[0] && later[0].id < marker.id ? asNumber(itemOfEntry(later[0]).wire.timestamp) : undefined
  const start =
    type === 'gap' ? (marker.after ?? Math.floor((marker.from ?? 0) + connection.continuity.clockOffset)) : undefined
  const query: HistoryQuery = {
    channel,
    of: 'messages',
    direction: 'backwards',
    start,
    end: oldestFilled,
    limit: Infinity,
  }

  const fill: NonNullable<Marker['fill']> = { count: marker.fill?.count ?? 0, outcome: 'partial' }
  let fetched = 0
  let joined = false
  for await (const { items, more } of historyPages(connection, query, serial)) {
    joined ||= items.some((item) => identityOf(item) !== undefined && before.has(identityOf(item)))
    const missing = items.filter((item) => !known.has(identityOf(item)))
    fill.count += missing.length
    fill.outcome = more ? 'partial' : joined ? 'joined' : 'exhausted'
    await capture.call('fill', marker.id, entriesOf(missing), fill)
    fetched += missing.length
    if (!progress(fetched) || (type !== 'gap' && fetched >= EARLIER_AT_ONCE)) return
  }
}

/** Fetches a range of history into an empty capture, oldest first whichever way it is read. Gives a note if it was cut. */
export async function loadHistory(
  connection: Connection,
  capture: Capture,
  query: HistoryQuery,
  progress: Progress,
): Promise<string | undefined> {
  const backwards = query.direction === 'backwards' && (query.of === 'messages' || query.of === 'presence')
  const end: Marker = { type: 'history' }
  let marker: number | undefined
  let count = 0
  let cut = false
  for await (const { items, more } of historyPages(connection, query)) {
    count += items.length
    cut = more
    if (!backwards) await capture.call('append', entriesOf(items))
    else if (count > 0) {
      marker ??= await capture.call('append', [
        { kind: 'marker', channel: query.channel, at: Date.now(), body: JSON.stringify(end) },
      ])
      await capture.call('fill', marker, entriesOf(items), { count, outcome: more ? 'partial' : 'exhausted' })
    }
    if (!progress(count)) break
  }
  return cut ? `Stopped at ${formatCount(count)}; the range holds more.` : undefined
}
