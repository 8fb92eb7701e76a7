import { asString } from '../../codec/json.ts'
import type { Pattern } from '../conversation.ts'
import { asId, asText, objectAt } from '../message.ts'
import type { Part } from '../response.ts'
import { ProviderStreams } from './provider-stream.ts'

/** Tested on the text, so that other payloads are never parsed. */
const LIKELY = /"type"\s*:\s*"(?:message_|content_block_|error"|ping")/

function kindOf(type: unknown): Part['kind'] {
  const name = asString(type) ?? ''
  if (/thinking|signature/.test(name)) return 'reasoning'
  return /tool_use|input_json/.test(name) ? 'tool' : 'text'
}

/** The stream events of Anthropic's Messages API, forwarded as payloads. */
export const anthropicEvents: Pattern = (conversation) => {
  const streams = new ProviderStreams(conversation, 'anthropic')
  return (message) => {
    if (!LIKELY.test(message.text)) return false
    const event = message.fields
    const block = `block ${asId(event.index)}`
    if (event.type === 'message_start') {
      streams.start(message, asString(objectAt(event, 'message').id))
    } else if (event.type === 'content_block_start') {
      const { type, id, name, text, thinking } = objectAt(event, 'content_block')
      const response = streams.of(message)
      const part = Object.assign(response.part(block, kindOf(type), message), {
        tool: asString(name),
        callId: asString(id),
      })
      response.extend(part, asString(text ?? thinking) ?? '', message)
    } else if (event.type === 'content_block_delta') {
      const { type, text, thinking, partial_json: json } = objectAt(event, 'delta')
      const response = streams.of(message)
      response.extend(response.part(block, kindOf(type), message), asString(text ?? thinking ?? json) ?? '', message)
    } else if (event.type === 'message_stop') {
      streams.of(message).end('complete', message)
    } else {
      const response = streams.begun(message)
      if (response?.protocol !== 'anthropic') return false
      response.hear(message)
      if (event.type !== 'error') return true
      response.end('error', message)
      response.failure = asText(objectAt(event, 'error').message)
    }
    return true
  }
}
