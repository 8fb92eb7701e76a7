import type { Evidence } from '../../shared/findings.ts'
import type { Approval, Conversation } from '../agents/conversation.ts'
import type { AgentResponse } from '../agents/response.ts'
import type { Transcript } from '../agents/transcript.ts'
import { ofSigned } from './evidence.ts'

export function* everyResponse({ conversations }: Transcript): Generator<[Conversation, AgentResponse]> {
  for (const conversation of conversations)
    for (const response of conversation.responses.values()) yield [conversation, response]
}

export const everyApproval = ({ conversations }: Transcript): Approval[] =>
  conversations.flatMap(({ approvals }) => [...approvals.values()])

export const isRun = ({ protocol }: AgentResponse): boolean => protocol === 'run' || protocol === 'turn'

export const firstAndLast = ({ opened, refs, lastTime }: AgentResponse): Evidence[] => [
  ofSigned(opened, 'It began'),
  ofSigned({ ref: refs.at(-1) ?? opened.ref, time: lastTime }, 'The last that was heard of it'),
]
