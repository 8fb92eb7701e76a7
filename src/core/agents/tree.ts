import type { Conversation } from './conversation.ts'
import type { AgentResponse } from './response.ts'
import { promptOf } from './standing.ts'

export interface Kin {
  /** The response that its prompt followed. */
  follows: AgentResponse | undefined
  /** The response that it is another try at. */
  replaces: AgentResponse | undefined
  branch: 'edit' | 'regenerate' | undefined
}

/** Turns name each other by the ids of their messages. Only an earlier one counts, so there is no cycle. */
export function kinOf(conversation: Conversation, response: AgentResponse): Kin {
  const prompt = promptOf(conversation, response)
  const earlier = (id: string | undefined): AgentResponse | undefined => {
    const found = id === undefined ? undefined : (conversation.byMessage.get(id) ?? conversation.responses.get(id))
    return found && found.position < response.position ? found : undefined
  }
  const forkOf = response.forkOf ?? prompt?.forkOf
  const edited = forkOf !== undefined && (conversation.prompts.has(forkOf) || forkOf === prompt?.forkOf)
  return {
    follows: earlier(prompt ? prompt.parent : response.parent),
    replaces: earlier(forkOf),
    branch: forkOf === undefined ? undefined : edited ? 'edit' : 'regenerate',
  }
}

/** In reading order: each response, then its alternatives one level in, then what followed it. */
export function inTreeOrder(
  conversation: Conversation,
  responses: AgentResponse[],
): { response: AgentResponse; depth: number }[] {
  const below = new Map<AgentResponse | undefined, { alternatives: AgentResponse[]; next: AgentResponse[] }>()
  const originals = new Map<AgentResponse, AgentResponse>()
  for (const response of responses) {
    const { follows, replaces } = kinOf(conversation, response)
    // A second try at a second try stands beside it.
    const original = replaces && (originals.get(replaces) ?? replaces)
    if (original) originals.set(response, original)
    const children = below.get(original ?? follows) ?? { alternatives: [], next: [] }
    below.set(original ?? follows, children)
    children[original ? 'alternatives' : 'next'].push(response)
  }
  const ordered = []
  const waiting = (below.get(undefined)?.next ?? []).map((response) => ({ response, depth: 0 })).reverse()
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    ordered.push(node)
    const { depth } = node
    const { alternatives = [], next = [] } = below.get(node.response) ?? {}
    for (const response of next.toReversed()) waiting.push({ response, depth })
    for (const response of alternatives.toReversed()) waiting.push({ response, depth: depth + 1 })
  }
  return ordered
}
