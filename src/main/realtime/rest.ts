import type * as Ably from 'ably'
import type { Item } from '../../core/codec/item.ts'
import { asNumber, asString, isObject, type JsonObject } from '../../core/codec/json.ts'
import { removeConnectionKey } from '../../core/formats/redact.ts'
import type { ActiveChannel, HistoryQuery, Occupancy } from '../../shared/channels.ts'
import type { StatsRow, StatsUnit } from '../../shared/control.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { ItemKind } from '../../shared/protocol.ts'
import type { Connection } from './connection.ts'
import type { Need } from './failures.ts'

export const PROTOCOL_VERSION = 6
const PAGE_SIZE = 1000

export const channelPath = (channel: string): string => `/channels/${encodeURIComponent(channel)}`

/** The SDK's `request` leaves `data` and `encoding` as they came, which its typed calls do not. */
async function* pagesOf(
  connection: Connection,
  path: string,
  params: object,
  what: string,
  need: Need,
): AsyncIterable<{ items: unknown[]; last: boolean }> {
  const given = Object.entries(params).filter(([, value]) => value !== undefined)
  try {
    let page: Ably.HttpPaginatedResponse | null = await connection.client.request(
      'get',
      path,
      PROTOCOL_VERSION,
      Object.fromEntries(given),
    )
    while (page) {
      if (!page.success) throw refusalOf(page)
      yield { items: page.items, last: !page.hasNext() }
      page = page.hasNext() ? ((await page.next()) as Ably.HttpPaginatedResponse | null) : null
    }
  } catch (error) {
    throw connection.failures.of(what, error, need)
  }
}

export function refusalOf({ errorCode, errorMessage, statusCode }: Ably.HttpPaginatedResponse): Error {
  return Object.assign(new Error(errorMessage ?? `HTTP ${statusCode}`), {
    code: Number(errorCode) || undefined,
    statusCode,
  })
}

const KINDS: Record<HistoryQuery['of'], ItemKind> = {
  messages: 'message',
  versions: 'message',
  presence: 'presence',
  annotations: 'annotation',
}

function pathOf({ channel, of, serial }: HistoryQuery): string {
  if (of === 'messages' || of === 'presence')
    return `${channelPath(channel)}/${of === 'messages' ? of : 'presence/history'}`
  if (serial === undefined) throw new ScopeError('invalid', `A message's ${of} are asked for by its serial.`)
  return `${channelPath(channel)}/messages/${encodeURIComponent(serial)}/${of}`
}

function itemsOf(values: unknown[], kind: ItemKind, channel: string): Item[] {
  values.forEach(removeConnectionKey)
  return values.filter(isObject).map((wire) => ({ kind, channel, wire }))
}

export interface HistoryPage {
  items: Item[]
  /** Ably has more than has been fetched. */
  more: boolean
}

/** Up to `limit` records of history, still encoded. `untilSerial` ends it at an attach point. */
export async function* historyPages(
  connection: Connection,
  query: HistoryQuery,
  untilSerial?: string,
): AsyncIterable<HistoryPage> {
  const { channel, of, start, end, direction, limit } = query
  if (start !== undefined && end !== undefined && start > end)
    throw new ScopeError('invalid', 'The start of the range is after its end.')
  const ranged = (of === 'messages' || of === 'presence') && { start, end, direction, from_serial: untilSerial }
  const params = { ...ranged, limit: Math.min(limit, ranged ? PAGE_SIZE : 100) }
  const need = { capability: of === 'annotations' ? 'annotation-subscribe' : 'history', on: channel }
  let left = limit
  for await (const page of pagesOf(connection, pathOf(query), params, `Cannot read the history of ${channel}`, need)) {
    const items = itemsOf(page.items.slice(0, left), KINDS[of], channel)
    yield { items, more: !page.last || page.items.length > left }
    if ((left -= page.items.length) <= 0) return
  }
}

export async function* presentMembers(connection: Connection, channel: string): AsyncIterable<Item[]> {
  const need = { capability: 'subscribe', on: channel }
  const what = `Cannot read who is present on ${channel}`
  for await (const { items } of pagesOf(
    connection,
    `${channelPath(channel)}/presence`,
    { limit: PAGE_SIZE },
    what,
    need,
  )) {
    yield itemsOf(items, 'presence', channel)
  }
}

export function occupancyOf(holder: unknown): Occupancy | undefined {
  if (!isObject(holder) || !isObject(holder.metrics)) return undefined
  return Object.fromEntries(Object.entries(holder.metrics).map(([name, count]) => [name, asNumber(count) ?? 0]))
}

function activeChannelOf(value: unknown): ActiveChannel | undefined {
  if (!isObject(value)) return typeof value === 'string' ? { channel: value } : undefined
  const channel = asString(value.channelId) ?? asString(value.name)
  return channel === undefined
    ? undefined
    : { channel, occupancy: isObject(value.status) ? occupancyOf(value.status.occupancy) : undefined }
}

/** Active channels, each once: Ably's pages may overlap. */
export async function* activeChannels(connection: Connection, prefix: string): AsyncIterable<ActiveChannel> {
  const seen = new Set<string>()
  const params = { by: 'value', limit: PAGE_SIZE, prefix: prefix || undefined }
  for await (const { items } of pagesOf(connection, '/channels', params, 'Cannot list channels', {
    capability: 'channel-metadata',
    on: '*',
  })) {
    for (const active of items.map(activeChannelOf)) {
      if (!active || seen.has(active.channel)) continue
      seen.add(active.channel)
      yield active
    }
  }
}

/** `2026-03-01:09:30`, or as much of it as the unit has, in UTC. */
function startOfInterval(id: string): number {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0] = id.split(/[-:]/).map(Number)
  return Date.UTC(year, month - 1, day, hour, minute)
}

function statsRowOf({ intervalId, inProgress, entries }: JsonObject): StatsRow {
  const counts = Object.entries(isObject(entries) ? entries : {}).map(([name, count]) => [name, asNumber(count) ?? 0])
  return {
    intervalId: String(intervalId),
    time: startOfInterval(String(intervalId)),
    inProgress: Boolean(inProgress),
    entries: Object.fromEntries(counts),
  }
}

/** Up to `limit` intervals, newest first, of which the first holds `end` or is before it. */
export async function statsPage(
  connection: Connection,
  { unit, end, limit }: { unit: StatsUnit; end?: number | undefined; limit: number },
): Promise<{ rows: StatsRow[]; more: boolean }> {
  const rows: StatsRow[] = []
  for await (const { items, last } of pagesOf(
    connection,
    '/stats',
    { unit, end, limit },
    'Cannot read the statistics',
    { capability: 'stats', on: '*' },
  )) {
    rows.push(...items.filter(isObject).map(statsRowOf))
    if (rows.length >= limit) return { rows: rows.slice(0, limit), more: !last || rows.length > limit }
  }
  return { rows, more: false }
}
