import type { Timing } from '../../shared/agents.ts'
import type { Conversation } from './conversation.ts'
import type { AgentResponse } from './response.ts'
import { promptOf } from './standing.ts'
import { kinOf } from './tree.ts'

export function timingOf(conversation: Conversation, response: AgentResponse): Timing {
  const { pace, opened, endTime, lastTime, partial } = response
  const { first, last, count, joined } = pace
  // A regeneration answers a prompt that may be hours old.
  const prompt = kinOf(conversation, response).branch === 'regenerate' ? undefined : promptOf(conversation, response)
  const began = prompt?.time ?? opened.time
  const since = (from: number | undefined, to: number | undefined): number | undefined =>
    from === undefined || to === undefined || to < from ? undefined : to - from
  const streamed = since(first, last)
  return {
    firstTokenMs: partial || joined ? undefined : since(began, first),
    durationMs: partial ? undefined : since(opened.time, endTime ?? lastTime),
    longestStallMs: count > 1 && streamed !== undefined ? pace.longestGap : undefined,
    pieces: count,
    perSecond: streamed ? ((count - 1) * 1000) / streamed : undefined,
  }
}
