import { NEVER_ENDED_MS, STALLED_MS, type Standing } from '../../shared/agents.ts'
import type { Approval, Conversation } from './conversation.ts'
import type { AgentResponse, Prompt } from './response.ts'
import type { Transcript } from './transcript.ts'

export const promptOf = ({ prompts }: Conversation, { promptId, id, parent }: AgentResponse): Prompt | undefined =>
  prompts.get(promptId ?? id) ?? prompts.get(parent ?? '')

/** An approval that names no response may hold up any on its channel. */
const approvalsOf = ({ approvals }: Conversation, { id, opened }: AgentResponse): Approval[] =>
  [...approvals.values()].filter(
    ({ responseId = id, request }) => responseId === id && (request?.ref ?? 0) > opened.ref,
  )

/** How a response stands that has not ended, when it has gone silent. */
export function standingOf(
  transcript: Transcript,
  conversation: Conversation,
  response: AgentResponse,
): { standing: Standing; silentMs: number } | undefined {
  if (response.status !== 'streaming' || response.lastTime === undefined) return undefined
  const approvals = approvalsOf(conversation, response)
  // The wait for a decision is not the agent's silence.
  const lastTime = approvals.reduce(
    (latest, { decisions }) => Math.max(latest, decisions[0]?.time ?? 0),
    Math.max(response.lastTime, transcript.threadOf(response)?.lastTime ?? 0),
  )
  const silentMs = (conversation.deafSince ?? transcript.clock.now) - lastTime
  if (response.suspended || approvals.some(({ decisions }) => decisions.length === 0))
    return { standing: 'waiting', silentMs }
  if (silentMs < STALLED_MS) return undefined
  // Its end may have gone by unseen, or never be marked at all.
  if (response.crossedGap || (response.protocol === 'appends' && !conversation.marksEnds))
    return { standing: 'quiet', silentMs }
  return { standing: silentMs < NEVER_ENDED_MS ? 'stalled' : 'never-ended', silentMs }
}
