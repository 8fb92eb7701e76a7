import { asString } from '../../codec/json.ts'
import type { Pattern } from '../conversation.ts'
import { asText } from '../message.ts'

/** `tool_call` and `tool_result`, with the headers `responseId` and `toolCallId`. */
export const toolCalls: Pattern = (conversation) => (message) => {
  if (message.name !== 'tool_call' && message.name !== 'tool_result') return false
  const id = message.header('responseId')
  if (id === undefined) return false
  const response = conversation.response(id, 'appends', message, true)
  const part = response.toolCall(message.header('toolCallId'), message)
  const { name, args, result } = message.fields
  part.tool ??= asString(name)
  if (message.name === 'tool_call') part.text = asText(args ?? message.fields.arguments)
  else part.result = { ref: message.ref, text: result === undefined ? message.text : asText(result) }
  return true
}
