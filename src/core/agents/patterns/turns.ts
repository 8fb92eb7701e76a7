import type { JsonObject } from '../../codec/json.ts'
import type { Conversation, Pattern } from '../conversation.ts'
import type { AgentMessage } from '../message.ts'
import type { AgentResponse } from '../response.ts'
import { addTransportContent, endReasonOf } from './transport-content.ts'

const CODEC_PREFIX = 'x-domain-'

const codecOf = ({ name, headers }: AgentMessage): JsonObject => ({
  ...Object.fromEntries(
    Object.entries(headers).flatMap(([header, value]) =>
      header.startsWith(CODEC_PREFIX) ? [[header.slice(CODEC_PREFIX.length), value]] : [],
    ),
  ),
  kind: name,
})

/** In the order in which the SDK looks at them. */
function cancelScopeOf(message: AgentMessage): { scope: string; covers(turn: AgentResponse): boolean } | undefined {
  const [turnId, clientId] = [message.header('x-ably-cancel-turn-id'), message.header('x-ably-cancel-client-id')]
  if (turnId) return { scope: 'this turn', covers: ({ id }) => id === turnId }
  if (message.header('x-ably-cancel-own') === 'true')
    return { scope: 'their own turns', covers: ({ owner }) => owner === message.clientId }
  if (clientId) return { scope: `the turns of ${clientId}`, covers: ({ owner }) => owner === clientId }
  return message.header('x-ably-cancel-all') === 'true' ? { scope: 'all turns', covers: () => true } : undefined
}

function addPrompt(conversation: Conversation, turn: AgentResponse, message: AgentMessage): void {
  const id = message.header('x-ably-msg-id') ?? message.label
  const [parent, forkOf] = [message.header('x-ably-parent'), message.header('x-ably-fork-of')]
  // The agent publishes the prompt on its user's behalf.
  const prompt = conversation.prompts.get(id) ?? { ...message.signed, text: '', parent, forkOf }
  if (message.name === 'text') prompt.text += message.words
  conversation.prompts.set(id, prompt)
  turn.promptId = id
}

/** AI Transport 0.0.1: turns, with `x-ably-` headers. */
export const turns: Pattern = (conversation) => {
  const open = new Set<AgentResponse>()

  return (message) => {
    if (message.name === 'x-ably-cancel') {
      const cancel = cancelScopeOf(message)
      for (const turn of open) {
        if (!cancel?.covers(turn)) continue
        turn.refs.push(message.ref)
        turn.cancel ??= { ...message.signed, scope: cancel.scope }
      }
      return true
    }
    const id = message.header('x-ably-turn-id')
    if (id === undefined) return false
    if (conversation.streamOf(message)) return true

    const starts = message.name === 'x-ably-turn-start'
    const earlier = starts && conversation.responses.get(id)
    const turn = conversation.response(id, 'turn', message, starts)
    if (earlier && !earlier.partial) turn.repeats = { id, first: earlier.opened, again: message.signed }
    turn.owner ??= message.header('x-ably-turn-client-id')
    turn.parent ??= message.header('x-ably-parent')
    turn.forkOf ??= message.header('x-ably-fork-of')
    const messageId = message.header('x-ably-msg-id')
    if (messageId !== undefined && !conversation.byMessage.has(messageId)) conversation.byMessage.set(messageId, turn)

    if (message.name === 'x-ably-turn-end') turn.end(endReasonOf(message.header('x-ably-turn-reason')), message)
    else if (message.header('x-ably-role') === 'user') addPrompt(conversation, turn, message)
    else if (!starts) addTransportContent(conversation, turn, codecOf(message), message)
    if (turn.status === 'streaming') open.add(turn)
    else open.delete(turn)
    return true
  }
}
