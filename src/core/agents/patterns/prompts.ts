import type { Pattern } from '../conversation.ts'

/** `user-input` or `prompt`. Responses find theirs by `promptId`, or by a shared `responseId`. */
export const prompts: Pattern = (conversation) => (message) => {
  if (message.name !== 'user-input' && message.name !== 'prompt') return false
  const id = message.idNamed('promptId') ?? message.idNamed('responseId') ?? message.label
  if (message.action !== 'append') conversation.prompts.set(id, { ...message.signed, text: message.words })
  return true
}
