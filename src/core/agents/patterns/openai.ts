import { asString, type JsonObject } from '../../codec/json.ts'
import type { Pattern } from '../conversation.ts'
import { asId, asText, objectAt, type AgentMessage } from '../message.ts'
import type { AgentResponse, Part } from '../response.ts'
import { ProviderStreams } from './provider-stream.ts'

/** Tested on the text, so that other payloads are never parsed. */
const LIKELY = /"type"\s*:\s*"(?:response\.|error")/
const CONTENT =
  /^response\.(output_text|refusal|reasoning_text|reasoning_summary_text|function_call_arguments)\.(delta|done)$/

function addContent(response: AgentResponse, [, stream = '', stage]: string[], message: AgentMessage): void {
  const event = message.fields
  const kind: Part['kind'] = stream.startsWith('reasoning')
    ? 'reasoning'
    : stream.startsWith('function')
      ? 'tool'
      : 'text'
  const place = kind === 'tool' ? '' : ` ${stream} ${asId(event.content_index ?? event.summary_index) ?? 0}`
  const part = response.part(`${asId(event.item_id)}${place}`, kind, message)
  if (stage === 'delta') response.extend(part, asString(event.delta) ?? '', message)
  else part.text = asString(event.text ?? event.refusal ?? event.arguments) ?? part.text
}

function addToolCall(response: AgentResponse, item: JsonObject, message: AgentMessage): void {
  const part = response.part(`${asId(item.id)}`, 'tool', message)
  part.tool = asString(item.name)
  part.callId = asString(item.call_id)
  part.text = asString(item.arguments) || part.text
}

function failureOf(event: JsonObject): string {
  const response = objectAt(event, 'response')
  return asText(objectAt(response, 'error').message ?? objectAt(response, 'incomplete_details').reason ?? event.message)
}

/** The stream events of OpenAI's Responses API, forwarded as payloads. */
export const openAiEvents: Pattern = (conversation) => {
  const streams = new ProviderStreams(conversation, 'openai')
  return (message) => {
    if (!LIKELY.test(message.text)) return false
    const event = message.fields
    const type = asString(event.type) ?? ''
    if (type === 'response.created') return Boolean(streams.start(message, asString(objectAt(event, 'response').id)))
    const content = CONTENT.exec(type)
    if (!content && streams.begun(message)?.protocol !== 'openai') return false

    const response = streams.of(message)
    const item = objectAt(event, 'item')
    if (content) addContent(response, content, message)
    else if (item.type === 'function_call') addToolCall(response, item, message)
    else if (type === 'response.completed') response.end('complete', message)
    else if (type === 'response.failed' || type === 'response.incomplete' || type === 'error') {
      response.end('error', message)
      response.failure = failureOf(event)
    }
    return true
  }
}
