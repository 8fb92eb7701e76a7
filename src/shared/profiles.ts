import { z } from 'zod'
import { nameSchema } from './keys.ts'
import { PROFILE_COLOURS } from './profile-look.ts'

const PORT_RANGE = 'a port is a whole number from 1 to 65535'

export const portSchema = z.int(PORT_RANGE).min(1, PORT_RANGE).max(65_535, PORT_RANGE)

export const endpointSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(
    /^(\[[\da-f:]+\]|(nonprod:)?[a-z\d]([a-z\d._-]*[a-z\d])?)$/,
    'an endpoint is a host name or an Ably routing name, without a scheme, port or path',
  )

const settings = {
  name: nameSchema,
  colour: z.enum(PROFILE_COLOURS).default('blue'),
  credential: z.object({ type: z.literal('key'), keyId: z.string() }),
  endpoint: endpointSchema.optional(),
  port: portSchema.optional(),
  tls: z.boolean().default(true),
  format: z.enum(['json', 'msgpack']).default('json'),
  readOnly: z.boolean().default(true),
}

export const profileSchema = z.object({ id: z.string(), ...settings })
export type Profile = z.infer<typeof profileSchema>

/** A profile to store: new without an `id`, a replacement with one. */
export const profileDraftSchema = z.object({ id: z.string().optional(), ...settings })
export type ProfileDraft = z.infer<typeof profileDraftSchema>
