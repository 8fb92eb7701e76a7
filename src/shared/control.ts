import { z } from 'zod'
import { OPERATIONS } from './operations.ts'

export const RULE_SOURCES = ['channel.message', 'channel.presence', 'channel.lifecycle', 'channel.occupancy'] as const
export type RuleSource = (typeof RULE_SOURCES)[number]

export const STATS_UNITS = ['minute', 'hour', 'day', 'month'] as const
export type StatsUnit = (typeof STATS_UNITS)[number]

const text = (what: string): z.ZodString => z.string().trim().min(1, `${what} is needed`).max(2048)

export const keyDraftSchema = z.object({
  name: text('a name'),
  capability: z
    .record(
      z.string().min(1, 'a channel pattern is needed'),
      z.array(z.enum(OPERATIONS)).min(1, 'each pattern needs an operation'),
    )
    .refine((capability) => Object.keys(capability).length > 0, 'a key needs at least one channel pattern'),
  revocableTokens: z.boolean().default(false),
})
export type KeyDraft = z.infer<typeof keyDraftSchema>

export const namespaceSchema = z.object({
  id: text('a namespace').regex(/^[^:]+$/, 'a namespace is the part of a channel name before the first colon'),
  persisted: z.boolean().default(false),
  mutableMessages: z.boolean().default(false),
})
export type Namespace = z.infer<typeof namespaceSchema>

const ruleFields = {
  status: z.enum(['enabled', 'disabled']).default('enabled'),
  source: z.object({ type: z.enum(RULE_SOURCES), channelFilter: z.string().max(2048) }),
  requestMode: z.enum(['single', 'batch']).default('single'),
}

const authenticationSchema = z.discriminatedUnion('authenticationMode', [
  z.object({
    authenticationMode: z.literal('assumeRole'),
    assumeRoleArn: text('a role').startsWith('arn:', 'a role is an ARN, which starts with arn:'),
  }),
  z.object({
    authenticationMode: z.literal('credentials'),
    accessKeyId: text('an access key id'),
    secretAccessKey: z.string().max(2048).optional(),
  }),
])

/** In the Control API's own shape. What is secret may be left out of a change, and then stays as it is. */
export const ruleDraftSchema = z.discriminatedUnion('ruleType', [
  z.object({
    ...ruleFields,
    ruleType: z.literal('http'),
    target: z.object({
      url: z.url({ protocol: /^https?$/, error: 'it is an http or https address' }),
      format: z.enum(['json', 'msgpack']).default('json'),
      enveloped: z.boolean().default(true),
      signingKeyId: z.string().nullable().default(null),
      headers: z
        .array(
          z.object({
            name: z.string().regex(/^[\w-]+$/, 'a header reads Name: value'),
            value: z.string().regex(/^[ -~]*$/, 'a header is printable ASCII'),
          }),
        )
        .optional(),
    }),
  }),
  z.object({
    ...ruleFields,
    ruleType: z.literal('aws/lambda'),
    target: z.object({
      region: text('a region'),
      functionName: text('a function name'),
      enveloped: z.boolean().default(true),
      authentication: authenticationSchema,
    }),
  }),
])
export type RuleDraft = z.infer<typeof ruleDraftSchema>

export interface AppInfo {
  id: string
  name: string
  status: string
  /** A profile with one of its keys, an unlocked one if there is any. */
  profile?: { profile: string; name: string; readOnly: boolean } | undefined
}

/** An API key without its secret. */
export interface AppKey {
  id: string
  name: string
  capability: Record<string, string[]>
  revoked: boolean
  revocableTokens: boolean
}

export interface RuleInfo {
  id: string
  ruleType: string
  status: string
  source: string
  channelFilter: string
  /** Where it sends, in a few words. */
  destination: string
  /** For the kinds that can be changed here. It holds no header or AWS secret. */
  draft?: RuleDraft | undefined
  headerNames: string[]
}

export interface StatsRow {
  intervalId: string
  /** The interval's start. */
  time: number
  inProgress: boolean
  entries: Record<string, number>
}
