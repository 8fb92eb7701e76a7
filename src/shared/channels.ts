import { z } from 'zod'

export const channelNameSchema = z
  .string()
  .min(1, 'a channel name is needed')
  .max(2048, 'a channel name has at most 2,048 characters')
  .regex(/^[^:\r\n][^\r\n]*$/, 'a channel name cannot start with a colon or hold a line break')

export const rewindSchema = z
  .string()
  .trim()
  .regex(/^\d{1,6}[sm]?$/, 'rewind is a number of messages, such as 50, or a time, such as 30s or 2m')

/** Which channels a view shows: one, a branch of the tree, or with neither field all. */
export const scopeSchema = z.object({ channel: z.string().optional(), branch: z.string().optional() })
export type Scope = z.infer<typeof scopeSchema>
