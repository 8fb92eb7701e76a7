import type { Conversation, Pattern } from '../conversation.ts'
import { objectAt, type AgentMessage } from '../message.ts'
import type { AgentResponse } from '../response.ts'

/** Any message may turn out to be a response. An append comes within this many others of its create. */
const REMEMBERED_CREATES = 200

const END_NAMES = new Set<string | undefined>(['agent-response-complete', 'response-end'])

function isResponse(message: AgentMessage): boolean {
  const { name, action, isJson } = message
  if (name === 'agent-response') return true
  if (isJson) return false
  if (action === 'append' || name === 'response') return true
  const linked = (message.header('responseId') ?? message.header('promptId')) !== undefined
  return name === 'message' ? linked || action === 'update' : linked && action === 'update'
}

/** Reasoning that came before a response without naming it is that response's. */
function adoptReasoning(conversation: Conversation, response: AgentResponse): void {
  const loose = conversation.looseReasoning
  if (!loose || loose.opened.clientId !== response.opened.clientId) return
  conversation.looseReasoning = undefined
  for (const ref of [...loose.refs, ...response.refs.splice(0)]) response.refs.push(ref)
  for (const part of loose.parts) {
    response.parts.push(part)
    const stream = conversation.streams.get(part.serial ?? '')
    if (stream) stream.response = response
  }
}

/** A message for each response: a create, then appends by serial. An update replaces the text. */
export const appendedResponses: Pattern = (conversation) => {
  const creates = new Map<string, AgentMessage>()
  const byPrompt = new Map<string, AgentResponse>()
  const ended = new WeakSet<AgentResponse>()
  let latest: AgentResponse | undefined

  function open(message: AgentMessage): void {
    const response = conversation.response(message.header('responseId') ?? message.label, 'appends', message, true)
    response.promptId ??= message.header('promptId')
    if (response.promptId !== undefined) byPrompt.set(response.promptId, response)
    if (response.parts.length === 0) adoptReasoning(conversation, response)
    conversation.stream(response, response.part(message.label, 'text', message), message)
    latest = response
    // Sent whole, unless an append follows.
    const whole = message.action === 'create' && message.text !== '' && !conversation.marksEnds
    if (whole && response.protocol === 'appends' && response.status === 'streaming') response.status = 'complete'
  }

  function end(response: AgentResponse | undefined, message: AgentMessage): void {
    conversation.marksEnds = true
    if (!response || response.status === 'cancelled' || response.status === 'error') return
    ended.add(response)
    response.end('complete', message)
  }

  function endedBy(message: AgentMessage): AgentResponse | undefined {
    const [id, promptId] = [message.idNamed('responseId') ?? message.idNamed('serial'), message.idNamed('promptId')]
    if (id === undefined && promptId === undefined) return latest
    return conversation.responses.get(id ?? '') ?? byPrompt.get(promptId ?? '')
  }

  function remember(serial: string, message: AgentMessage): void {
    if (creates.set(serial, message).size > REMEMBERED_CREATES) creates.delete(creates.keys().next().value ?? '')
  }

  return (message) => {
    const { name, serial, action } = message
    if (END_NAMES.has(name)) {
      end(endedBy(message), message)
      return true
    }
    if (!conversation.streamOf(message)) {
      const create = creates.get(serial ?? '')
      // The first append that an attachment sees may come as an update with all the text so far.
      const grows = create && (action === 'append' || (action === 'update' && message.text.startsWith(create.text)))
      if (grows && !message.isJson) {
        open(create)
        const stream = conversation.streamOf(message)
        if (stream) conversation.change(stream, message)
      } else if (isResponse(message)) open(message)
      else {
        if (serial !== undefined && !message.isJson) remember(serial, message)
        return false
      }
    }
    const response = conversation.streamOf(message)?.response
    if (response?.protocol !== 'appends') return true
    if (objectAt(message.wire.version, 'metadata').phase === 'done') end(response, message)
    else if (action !== 'create' && response.status === 'complete' && !ended.has(response) && !response.endTime)
      response.status = 'streaming'
    return true
  }
}
