import { z } from 'zod'
import { demand } from '../auth/caller.ts'
import { parseAddress, type Address } from '../channel/address.ts'
import { parseHistoryQuery, readHistory } from '../channel/history.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { pageLimit } from '../wire/fields.ts'
import { itemToWire, type Item } from '../wire/item.ts'
import { pageLinks } from './links.ts'
import type { Reply, RestRequest } from './route.ts'

const listQuerySchema = z.object({ limit: pageLimit, cursor: z.string().optional() })

/** The channel that a request reads from. A filter applies only to an attachment. */
export function parseUnfiltered(channel: string): Address {
  const address = parseAddress(channel)
  if (address.filter) throw new Refusal('unsupported', 'A filtered channel can only be attached to')
  return address
}

/** A page of a channel's log, of the items that are `wanted`. `resource` is the last segment of the request's path. */
export function historyPage(
  request: RestRequest,
  name: string,
  resource: string,
  wanted: (item: Item) => boolean,
): Reply {
  const caller = request.authenticate()
  const address = parseUnfiltered(name)
  demand(caller, 'history', address.resource)
  const query = parseHistoryQuery(request.params)
  const channel = caller.app.findChannel(address.name)
  const page = channel && readHistory(channel.log, query, wanted)
  const body = page?.items.map((item) => itemToWire(channel?.latestOf(item) ?? item, request.format)) ?? []
  return { status: 200, body, headers: { link: pageLinks(resource, query, page?.cursor) } }
}

export interface Listing<T> {
  /** The last segment of the request's path. */
  resource: string
  entries: T[]
  /** Entries are paged in the order of these keys, so none is missed when others come or go between pages. */
  keyOf(entry: T): string
  render(entry: T): unknown
}

export function listPage<T>({ params }: RestRequest, { resource, entries, keyOf, render }: Listing<T>): Reply {
  const { limit, cursor = '' } = parseOrRefuse(listQuerySchema, params, 'invalidParameter', 'query')
  const remaining = entries
    .map((entry) => ({ entry, key: keyOf(entry) }))
    .filter(({ key }) => key >= cursor)
    .sort((a, b) => (a.key < b.key ? -1 : 1))
  const body = remaining.slice(0, limit).map(({ entry }) => render(entry))
  return { status: 200, body, headers: { link: pageLinks(resource, params, remaining[limit]?.key) } }
}
