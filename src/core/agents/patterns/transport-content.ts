import type { ResponseStatus } from '../../../shared/agents.ts'
import { asString, type JsonObject } from '../../codec/json.ts'
import type { Conversation } from '../conversation.ts'
import { asText, objectAt, unquoted, type AgentMessage } from '../message.ts'
import type { AgentResponse, Part } from '../response.ts'

/** The kinds of AI Transport's Vercel and OpenAI codecs. */
const STREAMED = new Map<string | undefined, Part['kind']>([
  ['text', 'text'],
  ['output_text', 'text'],
  ['refusal', 'text'],
  ['reasoning', 'reasoning'],
  ['reasoning_text', 'reasoning'],
  ['reasoning_summary_text', 'reasoning'],
  ['tool-input', 'tool'],
  ['function_call_arguments', 'tool'],
])

export const endReasonOf = (reason: unknown): ResponseStatus =>
  reason === 'cancelled' || reason === 'error' ? reason : 'complete'

export function addTransportDecision(conversation: Conversation, codec: JsonObject, message: AgentMessage): void {
  const id = asString(codec.toolCallId ?? codec.call_id)
  const decision = codec.approved === 'true' ? 'approved' : 'rejected'
  if (id !== undefined) conversation.approval(id, 'transport').decisions.push({ ...message.signed, decision })
}

/** What an agent's message holds, in either version of AI Transport. Gives the part that it began, if any. */
export function addTransportContent(
  conversation: Conversation,
  response: AgentResponse,
  codec: JsonObject,
  message: AgentMessage,
): Part | undefined {
  const kind = asString(codec.kind)
  const streamed = STREAMED.get(kind)
  const item = {
    ...objectAt({ item: unquoted(codec.item) }, 'item'),
    ...(!streamed && objectAt(message.fields, 'item')),
  }
  const callId = asString(codec.toolCallId ?? codec.call_id ?? item.call_id)
  const tool = asString(codec.toolName ?? codec.name ?? item.name)

  if (streamed) {
    const part =
      streamed === 'tool' ? response.toolCall(callId, message) : response.part(message.label, streamed, message)
    part.tool ??= tool
    conversation.stream(response, part, message)
    return part
  }
  if (kind === 'tool-approval-request' && callId !== undefined) {
    const call = response.toolCall(callId, message)
    Object.assign(conversation.approval(callId, 'transport'), {
      request: message.signed,
      tool: (call.tool ??= tool),
      arguments: unquoted(call.text || message.text),
      responseId: response.id,
    })
  } else if (/^(tool-output-|tool-result|function_call_output)/.test(kind ?? '')) {
    const output = item.output ?? message.fields.output
    response.toolCall(callId, message).result = { ref: message.ref, text: asText(output ?? message.text) }
  } else if (kind === 'tool-approval-response') addTransportDecision(conversation, codec, message)
  else if (kind === 'error') response.failure = message.words
  return undefined
}
