import type { Pattern } from '../conversation.ts'
import { AgentResponse } from '../response.ts'

/** `reasoning`, whole or appended. Without an id it is a thread's, or belongs to the response that follows. */
export const reasoning: Pattern = (conversation) => (message) => {
  if (message.name !== 'reasoning') return false
  if (conversation.streamOf(message)) return true
  const id = message.header('responseId')
  const response =
    id === undefined
      ? (conversation.looseReasoning ??= new AgentResponse(
          conversation.channel,
          message.label,
          'appends',
          message.signed,
        ))
      : conversation.response(id, 'appends', message, true)
  response.promptId ??= message.header('promptId')
  conversation.stream(response, response.part(message.label, 'reasoning', message), message)
  return true
}
