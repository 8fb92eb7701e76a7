import { z } from 'zod'
import type { StateRow } from '../../shared/captures.ts'
import { FILL_OUTCOMES, MARKER_TYPES, type MarkerRow } from '../../shared/markers.ts'
import { CHANNEL_STATES, CONNECTION_STATES } from '../../shared/protocol.ts'
import { bodyOf, damagedEntry, type StoredEntry } from './entry.ts'

// A capture may be someone else's, so what we wrote ourselves is checked on the way out too.
const number = z.number().optional().catch(undefined)
const text = z.string().optional()
const reason = z.object({ message: z.string(), code: number, statusCode: number }).optional()
const state = z.enum([...CONNECTION_STATES, ...CHANNEL_STATES])

const stateChangeSchema = z.object({
  previous: state,
  current: state,
  reason,
  retryIn: number,
  resumed: z.boolean().optional(),
  connectionId: text,
})

const markerSchema = z.object({
  type: z.enum(MARKER_TYPES),
  from: number,
  serial: text,
  after: number,
  count: number,
  rewind: text,
  backlog: z.boolean().optional(),
  reason,
  fill: z.object({ count: z.number(), outcome: z.enum(FILL_OUTCOMES) }).optional(),
})

function parsed<Body>(schema: z.ZodType<Body>, entry: StoredEntry): Body & { id: number; at: number } {
  const body = schema.safeParse(bodyOf(entry))
  if (!body.success) throw damagedEntry(entry)
  return { ...body.data, id: entry.id, at: entry.at ?? 0 }
}

export const stateRow = (entry: StoredEntry): StateRow => parsed(stateChangeSchema, entry)

export const markerRow = (entry: StoredEntry): MarkerRow => ({
  ...parsed(markerSchema, entry),
  kind: 'marker',
  channel: entry.channel,
})
