import type { Origin } from '../channel/log.ts'
import { Refusal } from '../errors.ts'
import { messageSize, parseDrafts } from '../wire/message.ts'
import { resolveClientId, type Caller } from './caller.ts'

/** Publishes all of `messages` or none, for realtime and REST alike, and returns their serials. */
export function publish(caller: Caller, channel: string, origin: Origin, messages: unknown): string[] {
  const drafts = parseDrafts(messages)
  const size = drafts.reduce((total, draft) => total + messageSize(draft), 0)
  const { maxMessageSize } = caller.app.limits
  if (size > maxMessageSize) {
    throw new Refusal('tooLarge', `The publish is ${size} bytes, and the limit is ${maxMessageSize}`)
  }
  for (const draft of drafts) draft.clientId = resolveClientId(caller, draft.clientId)

  const published = caller.app.openChannel(channel).publish(origin, drafts)
  return published.map((message) => message.serial)
}
