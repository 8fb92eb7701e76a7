import { z } from 'zod'
import type { FindingList } from '../findings.ts'
import { mintSchema, questionSchema, revocationSchema, type Inspection, type Revoked, type Verdict } from '../tokens.ts'
import { id, ofProfile } from './fields.ts'

export const diagnosisRequests = {
  'findings.list': z.object({ capture: id }),
  'findings.report': z.object({ capture: id }),
  'tokens.inspect': z.object({
    text: z.string().max(131_072, 'a token has at most 128 KiB'),
    question: questionSchema.optional(),
  }),
  'tokens.mint': mintSchema.extend({ from: z.union([z.object({ key: id }), ofProfile]) }),
  'tokens.revoke': revocationSchema.extend({ profile: id }),
} as const

export interface DiagnosisResults {
  'findings.list': FindingList
  'findings.report': { markdown: string }
  'tokens.inspect': { inspection: Inspection; verdict: Verdict | undefined }
  /** The one secret that a view is given, since the operator asked for it. */
  'tokens.mint': { token: string; expires: number }
  'tokens.revoke': Revoked
}
