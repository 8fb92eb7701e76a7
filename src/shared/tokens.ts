import { z } from 'zod'
import type { Severity } from './findings.ts'
import { OPERATIONS } from './operations.ts'

export interface TokenProblem {
  code: string
  severity: Severity
  message: string
}

/** What a token says of itself. It never holds the token. */
export interface Inspection {
  type: 'jwt' | 'token-details' | 'token-request' | 'token'
  keyName?: string | undefined
  clientId?: string | undefined
  issued?: number | undefined
  expires?: number | undefined
  /** Absent when it does not state one. */
  capability?: Record<string, string[]> | undefined
  userClaims: Record<string, string>
  revocationKey?: string | undefined
  /** `no-key`: its key is not at hand. `none`: only Ably can check this kind. */
  signature: 'valid' | 'invalid' | 'no-key' | 'none'
  problems: TokenProblem[]
}

export interface Verdict {
  /** Null when the token does not state its capability. */
  allowed: boolean | null
  operation: string
  channel: string
  summary: string
  rules: { resource: string; operations: string[]; grants: boolean; reason: string }[]
  userClaim?: { pattern: string; value: string } | undefined
  /** Why Ably would refuse the token whatever it allows. */
  problems: TokenProblem[]
}

export const questionSchema = z.object({
  operation: z.enum(OPERATIONS, `it is one of ${OPERATIONS.join(', ')}`),
  channel: z.string().min(1, 'a channel is needed').max(2048),
})

const LIFE = 'a token lives from 1 second to 24 hours'

export const mintSchema = z.object({
  type: z.enum(['jwt', 'token']).default('jwt'),
  clientId: z.string().min(1).max(256).optional(),
  /** JSON text. */
  capability: z.string().max(65_536).optional(),
  ttlSeconds: z.int(LIFE).min(1, LIFE).max(86_400, LIFE).default(3600),
  /** `PATTERN=VALUE` each. */
  claims: z
    .array(z.string().regex(/^[^=]+=.+$/, 'a user claim reads PATTERN=VALUE, such as chat:*=moderator'))
    .max(100)
    .default([]),
  revocationKey: z.string().min(1).max(256).optional(),
})
export type Mint = z.infer<typeof mintSchema>

export const revocationSchema = z.object({
  by: z.enum(['clientId', 'revocationKey']),
  value: z.string().min(1, 'say whose tokens to revoke').max(256),
  /** Gives clients 30 seconds to get a new token first. */
  margin: z.boolean().default(false),
})
export type Revocation = z.infer<typeof revocationSchema>

export interface Revoked {
  target: string
  issuedBefore: number
  appliesAt: number
}
