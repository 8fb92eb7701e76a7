import { z } from 'zod'
import { STATS_UNITS } from '../../shared/control.ts'
import { intervalIdOf } from '../app/stats.ts'
import { demand } from '../auth/caller.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { pageLimit, wholeNumber } from '../wire/fields.ts'
import { pageLinks } from './links.ts'
import type { Reply, RestRequest, Route } from './route.ts'

export const statsRoutes: Route[] = [{ method: 'GET', path: /^\/stats$/, handle: getStats }]

const SCHEMA = 'https://schemas.ably.com/json/app-stats-0.0.5.json'
const time = wholeNumber.refine((ms) => ms < 1e14, 'expected a time in milliseconds').optional()

const querySchema = z.object({
  unit: z.enum(STATS_UNITS).default('minute'),
  direction: z.enum(['backwards', 'forwards']).default('backwards'),
  start: time,
  end: time,
  limit: pageLimit,
  cursor: z.string().optional(),
})

/** RSC6, TS12 */
function getStats(request: RestRequest): Reply {
  const caller = request.authenticate()
  demand(caller, 'stats', '*')
  const query = parseOrRefuse(querySchema, request.params, 'invalidParameter', 'query')
  const { unit, direction, start = 0, end = Date.now(), limit, cursor } = query
  if (start > end) throw new Refusal('invalidParameter', 'start is after end')
  const [first, last, current] = [intervalIdOf(start, unit), intervalIdOf(end, unit), intervalIdOf(Date.now(), unit)]
  const within = [...caller.app.stats.intervals(unit)].filter(([id]) => id >= first && id <= last)
  if (direction === 'backwards') within.reverse()
  const left = within.filter(
    ([id]) => cursor === undefined || (direction === 'backwards' ? id <= cursor : id >= cursor),
  )
  const body = left.slice(0, limit).map(([intervalId, entries]) => ({
    intervalId,
    unit,
    entries,
    schema: SCHEMA,
    appId: caller.app.id,
    inProgress: intervalId === current ? intervalIdOf(Date.now(), 'minute') : undefined,
  }))
  return { status: 200, body, headers: { link: pageLinks('stats', query, left[limit]?.[0]) } }
}
