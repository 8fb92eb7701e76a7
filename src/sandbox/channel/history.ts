import { z } from 'zod'
import { parseOrRefuse, Refusal, type ErrorKind } from '../errors.ts'
import { wholeNumber } from '../wire/fields.ts'
import type { Message } from '../wire/message.ts'
import type { MessageLog } from './log.ts'

/** RSL2b */
const querySchema = z
  .object({
    start: wholeNumber.default(0),
    end: wholeNumber.default(() => Date.now()),
    direction: z.enum(['backwards', 'forwards']).default('backwards'),
    limit: wholeNumber.pipe(z.number().min(1).max(1000)).default(100),
    /** The attach point of an `untilAttach` query (RTL10b). */
    fromSerial: z.string().optional(),
    /** Where the previous page ended. Only the sandbox's own links set it. */
    cursor: z.string().optional(),
  })
  .refine(({ start, end }) => start <= end, 'start is later than end')
  .refine(({ fromSerial, direction }) => !fromSerial || direction === 'backwards', 'untilAttach only reads backwards')

export type HistoryQuery = z.output<typeof querySchema>

export interface HistoryPage {
  messages: Message[]
  /** Set if another page follows. */
  cursor?: string | undefined
}

export function parseHistoryQuery(params: Record<string, string>): HistoryQuery {
  // ably-js spells RTL10b's param `from_serial`.
  return parseOrRefuse(querySchema, { fromSerial: params.from_serial, ...params }, 'invalidParameter', 'history query')
}

export function readHistory(log: MessageLog, query: HistoryQuery): HistoryPage {
  const attachPoint = locate(log, query.fromSerial, 'attachPointNotFound', 'The attach point')
  const cursor = locate(log, query.cursor, 'stalePage', 'The page')
  const after = log.positionBefore(query.start)
  const through = Math.min(log.positionBefore(query.end + 1), attachPoint ?? Infinity)

  if (query.direction === 'forwards') {
    const from = Math.max(after, cursor ?? 0)
    const to = Math.min(through, from + query.limit)
    return { messages: log.slice(from, to), cursor: to < through ? log.serialAt(to) : undefined }
  }
  const to = Math.min(through, cursor ?? Infinity)
  const from = Math.max(after, to - query.limit)
  return { messages: log.slice(from, to).reverse(), cursor: from > after ? log.serialAt(from) : undefined }
}

function locate(log: MessageLog, serial: string | undefined, kind: ErrorKind, subject: string): number | undefined {
  if (serial === undefined) return undefined
  const position = log.positionOf(serial)
  if (position === undefined) throw new Refusal(kind, `${subject} is not in this channel's history`)
  return position
}
