import { z } from 'zod'
import { cancelScopeSchema, type ConversationPage, type Inbox, type ResponseDetail } from '../agents.ts'
import type { Page } from '../captures.ts'
import { channelNameSchema, scopeSchema } from '../channels.ts'
import type { Receipt } from '../publishing.ts'
import type { MessageRow } from '../records.ts'
import { id, paged } from './fields.ts'

const ofResponse = { capture: id, channel: z.string().optional(), id: z.string() }
const ofLive = { profile: id, channel: channelNameSchema, id: z.string() }

export const agentRequests = {
  'agents.conversation': z.object({ ...paged, scope: scopeSchema }),
  'agents.inbox': z.object({ capture: id }),
  'agents.timing': z.object(ofResponse),
  'agents.messages': z.object({ ...paged, ...ofResponse }),
  'agents.loadCitations': z.object(ofLive),
  'agents.decide': z.object({ ...ofLive, decision: z.enum(['approved', 'rejected']) }),
  'agents.cancel': z.object({ ...ofLive, scope: cancelScopeSchema.default('turn') }),
} as const

export interface AgentResults {
  'agents.conversation': ConversationPage
  'agents.inbox': Inbox
  'agents.timing': ResponseDetail
  'agents.messages': Page<MessageRow>
  'agents.loadCitations': void
  'agents.decide': Receipt
  'agents.cancel': Receipt
}
