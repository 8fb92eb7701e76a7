import { z } from 'zod'
import { parseOrRefuse, Refusal, type ErrorKind } from '../errors.ts'
import { pageLimit, wholeNumber } from '../wire/fields.ts'
import type { Item } from '../wire/item.ts'
import type { Log } from './log.ts'

/** RSL2b */
const querySchema = z
  .object({
    start: wholeNumber.default(0),
    end: wholeNumber.default(() => Date.now()),
    direction: z.enum(['backwards', 'forwards']).default('backwards'),
    limit: pageLimit,
    /** The attach point of an `untilAttach` query (RTL10b). */
    fromSerial: z.string().optional(),
    /** Where this page starts. Only the sandbox's own links set it. */
    cursor: z.string().optional(),
  })
  .refine(({ start, end }) => start <= end, 'start is later than end')
  .refine(({ fromSerial, direction }) => !fromSerial || direction === 'backwards', 'untilAttach only reads backwards')

export type HistoryQuery = z.output<typeof querySchema>

export interface HistoryPage {
  items: Item[]
  /** Set if another page follows. */
  cursor?: string | undefined
}

export function parseHistoryQuery(params: Record<string, string>): HistoryQuery {
  // ably-js spells RTL10b's param `from_serial`.
  return parseOrRefuse(querySchema, { fromSerial: params.from_serial, ...params }, 'invalidParameter', 'history query')
}

/** A page of the items that are `wanted`. */
export function readHistory(log: Log, query: HistoryQuery, wanted: (item: Item) => boolean): HistoryPage {
  const attachPoint = locate(log, query.fromSerial, 'attachPointNotFound', 'The attach point')
  const cursor = locate(log, query.cursor, 'stalePage', 'The page')
  const first = log.positionBefore(query.start) + 1
  const last = Math.min(log.positionBefore(query.end + 1), attachPoint ?? Infinity)
  const forwards = query.direction === 'forwards'

  const items: Item[] = []
  let position = forwards ? Math.max(first, cursor ?? 0) : Math.min(last, cursor ?? Infinity)
  for (; position >= first && position <= last; position += forwards ? 1 : -1) {
    const item = log.at(position)
    if (!item || !wanted(item)) continue
    if (items.length === query.limit) return { items, cursor: log.serialAt(position) }
    items.push(item)
  }
  return { items }
}

function locate(log: Log, serial: string | undefined, kind: ErrorKind, subject: string): number | undefined {
  if (serial === undefined) return undefined
  const position = log.positionOf(serial)
  if (position === undefined) throw new Refusal(kind, `${subject} is not in this channel's history`)
  return position
}
