import { z } from 'zod'
import { channelNameSchema } from './channels.ts'
import { MAX_UPLOAD_BYTES } from './limits.ts'

const short = z.string().min(1).max(1024)

/** A payload as typed, and the stored key to encrypt it with. */
export const contentSchema = z.object({
  type: z.enum(['json', 'text', 'binary']),
  text: z.string().max(MAX_UPLOAD_BYTES),
  key: short.optional(),
})
export type Content = z.infer<typeof contentSchema>

const headersSchema = z.record(z.string().min(1), z.union([z.string(), z.number(), z.boolean(), z.null()]))

export const publishSchema = z.object({
  channels: z.array(channelNameSchema).min(1, 'a channel is needed').max(100),
  name: short.optional(),
  id: short.optional(),
  clientId: short.optional(),
  headers: headersSchema.optional(),
  transport: z.enum(['realtime', 'rest']).default('realtime'),
  /** A secret: it is used for this request and kept nowhere. */
  connectionKey: short.optional(),
  /** Makes this a change to the message with that serial, instead of a new one. */
  change: z
    .object({ action: z.enum(['update', 'append', 'delete']), serial: short, description: short.optional() })
    .optional(),
})
export type Publish = z.infer<typeof publishSchema>

export const annotateSchema = z.object({
  channel: channelNameSchema,
  action: z.enum(['create', 'delete']),
  serial: short,
  type: z
    .string()
    .max(256)
    .regex(
      /^.+:(total|flag|distinct|unique|multiple)\.v1$/,
      'it is a namespace and a method, such as reactions:distinct.v1',
    ),
  name: short.optional(),
  count: z.int().min(1).optional(),
})
export type Annotate = z.infer<typeof annotateSchema>

export const presenceChangeSchema = z.object({
  channel: channelNameSchema,
  action: z.enum(['enter', 'update', 'leave']),
  clientId: short,
})
export type PresenceChange = z.infer<typeof presenceChangeSchema>

const PACE = 'it is a number above 0, and at most 1,000'
const paceNumber = z.number(PACE).positive(PACE).max(1000, PACE)

/** A multiple of the original pace, or a steady rate. */
export const paceSchema = z.union([z.object({ speed: paceNumber }), z.object({ perSecond: paceNumber })], PACE)
export type Pace = z.infer<typeof paceSchema>

/** Ably's answer for one channel. `unanswered` means that it may yet have been published. */
export interface Receipt {
  channel: string
  result: 'ack' | 'nack' | 'unanswered'
  serial?: string | undefined
  key?: string | undefined
  error?: { code?: number | undefined; message: string } | undefined
}
