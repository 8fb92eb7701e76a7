import { z } from 'zod'
import { nameSchema } from './keys.ts'
import { PROFILE_COLOURS } from './profile-look.ts'
import { rolePolicySchema } from './roles.ts'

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

export const clientIdSchema = z
  .string()
  .min(1)
  .max(256)
  .refine((id) => id !== '*', 'a clientId cannot be *')

const TOKEN_LIFE = 'a token lives from 5 seconds to 24 hours'

/** `keyId` names the stored secret: an API key, a token or an auth URL. A `jwt` is minted here from an API key. */
const credentialSchema = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['key', 'token', 'auth-url']), keyId: z.string() }),
  z.object({
    type: z.literal('jwt'),
    keyId: z.string(),
    role: z.string().trim().min(1).max(256).optional(),
    ttlSeconds: z.int().min(5, TOKEN_LIFE).max(86_400, TOKEN_LIFE).default(3600),
  }),
])
export type Credential = z.infer<typeof credentialSchema>

const settings = {
  name: nameSchema,
  colour: z.enum(PROFILE_COLOURS).default('blue'),
  credential: credentialSchema,
  clientId: clientIdSchema.optional(),
  echo: z.boolean().default(true),
  endpoint: endpointSchema.optional(),
  port: portSchema.optional(),
  tls: z.boolean().default(true),
  format: z.enum(['json', 'msgpack']).default('json'),
  readOnly: z.boolean().default(true),
  roles: rolePolicySchema.optional(),
}

export const profileSchema = z.object({ id: z.string(), ...settings })
export type Profile = z.infer<typeof profileSchema>

/** A profile to store: new without an `id`, a replacement with one. */
export const profileDraftSchema = z.object({ id: z.string().optional(), ...settings })
export type ProfileDraft = z.infer<typeof profileDraftSchema>
