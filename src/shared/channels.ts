import { z } from 'zod'
import { searchSchema } from './analysis.ts'
import { filterProblem } from './filter.ts'

export const channelNameSchema = z
  .string()
  .min(1, 'a channel name is needed')
  .max(2048, 'a channel name has at most 2,048 characters')
  .regex(/^[^:\r\n][^\r\n]*$/, 'a channel name cannot start with a colon or hold a line break')

const rewindSchema = z
  .string()
  .trim()
  .regex(/^\d{1,6}[sm]?$/, 'rewind is a number of messages, such as 50, or a time, such as 30s or 2m')

/** Which channels a view shows: one, a branch of the tree, or with neither field all. */
export const scopeSchema = z.object({ channel: z.string().optional(), branch: z.string().optional() })
export type Scope = z.infer<typeof scopeSchema>

/** Part of a capture: the records of a scope that match a search, between two entries if they are given. */
export const sliceSchema = z.object({
  scope: scopeSchema,
  search: searchSchema.optional(),
  first: z.int().optional(),
  last: z.int().optional(),
})
export type Slice = z.infer<typeof sliceSchema>

export const attachOptionsSchema = z.object({
  rewind: rewindSchema.optional(),
  /** Caps a rewind by time. */
  rewindLimit: z.int().min(1).max(100, 'Ably rewinds at most 100 messages').optional(),
  filter: z
    .string()
    .trim()
    .min(1)
    .superRefine((expression, context) => {
      const message = filterProblem(expression)
      if (message) context.addIssue({ code: 'custom', message })
    })
    .optional(),
  delta: z.boolean().optional(),
  occupancy: z.boolean().optional(),
  /** False keeps this connection's own messages off the channel. */
  echo: z.boolean().optional(),
})
export type AttachOptions = z.infer<typeof attachOptionsSchema>

export const historyQuerySchema = z.object({
  channel: channelNameSchema,
  /** `versions` and `annotations` are those of the message with `serial`. */
  of: z.enum(['messages', 'presence', 'versions', 'annotations']).default('messages'),
  serial: z.string().min(1).max(1024).optional(),
  start: z.int().min(0).optional(),
  end: z.int().min(0).optional(),
  direction: z.enum(['backwards', 'forwards']).default('backwards'),
  limit: z.int().min(1),
})
export type HistoryQuery = z.infer<typeof historyQuerySchema>

/** Connections, publishers, subscribers and so on, by Ably's names for them. */
export type Occupancy = Record<string, number>

export interface ActiveChannel {
  channel: string
  occupancy?: Occupancy | undefined
}
