import type { ResponseStatus } from '../../../shared/agents.ts'
import type { Pattern } from '../conversation.ts'

const ENDINGS = new Map<string | undefined, ResponseStatus>([
  ['stop', 'complete'],
  ['cancelled', 'cancelled'],
  ['error', 'error'],
])

/** A message for each token, between `start` and `stop`, all with the header `responseId`. */
export const tokens: Pattern = (conversation) => (message) => {
  const { name, serial } = message
  const id = message.header('responseId')
  if (id === undefined || conversation.streamOf(message)) return false
  const known = conversation.responses.get(id)
  const ending = ENDINGS.get(name)

  if (name === 'start' || name === 'token') {
    const response = conversation.response(id, 'tokens', message, name === 'start')
    response.promptId ??= message.header('promptId')
    if (name === 'token') response.extend(response.part('tokens', 'text', message), message.words, message)
    else if (serial) response.serials.add(serial)
  } else if (ending && (known || name === 'stop')) {
    const response = conversation.response(id, 'tokens', message)
    // An agent that gives up may still close its stream.
    if (response.status === 'streaming') response.end(ending, message)
    if (ending === 'error') response.failure = message.words
    if (serial) response.serials.add(serial)
    if (response.protocol === 'appends') conversation.marksEnds = true
  } else if (name === 'cancel' && known) {
    known.refs.push(message.ref)
    known.cancel = { ...message.signed, scope: 'this response' }
  } else return false
  return true
}
