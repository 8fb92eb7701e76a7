import { demand, type Caller } from '../auth/caller.ts'
import type { Address } from '../channel/address.ts'
import type { Origin } from '../channel/log.ts'
import type { Thread } from '../channel/thread.ts'
import { Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import { AnnotationAction, type Annotation, type AnnotationDraft, type SummaryMethod } from '../wire/annotation.ts'
import { MessageAction } from '../wire/message.ts'
import { admit, assertWritable, idempotencyKey, requireThread } from './admission.ts'

const BY_CLIENT: SummaryMethod[] = ['flag', 'distinct', 'unique']
const BY_NAME: SummaryMethod[] = ['distinct', 'unique', 'multiple']

/** Publishes all of `drafts` or none, then a summary of each message that they annotate. Returns their serials. */
export function annotate(caller: Caller, address: Address, origin: Origin, drafts: AnnotationDraft[]): string[] {
  assertWritable(address)
  demand(caller, 'annotation-publish', address.resource)
  const entries = admit(caller, address, drafts).map((draft) => {
    const { thread } = requireThread(caller, address, draft.messageSerial)
    assertCountable(draft, thread, caller.app.limits.maxMessageSize)
    return { draft, thread }
  })

  const channel = caller.app.openChannel(address.name)
  return channel.once(idempotencyKey(drafts), () => {
    channel.rate.spend()
    const annotations = channel.publish(origin, entries, ({ draft, thread }, stamp) => {
      const annotation: Annotation = { kind: 'annotation', ...draft, ...stamp, id: draft.id ?? stamp.id }
      thread.annotate(annotation)
      return annotation
    })
    for (const thread of new Set(entries.map((entry) => entry.thread))) {
      channel.publish({ id: randomId(12) }, [thread], ({ latest }, { id }) => ({
        ...latest,
        id,
        action: MessageAction.SUMMARY,
      }))
    }
    return annotations.map(({ serial }) => serial)
  })
}

function assertCountable({ action, method, name, clientId }: AnnotationDraft, thread: Thread, maxBytes: number): void {
  if (BY_CLIENT.includes(method) && clientId === undefined) {
    throw new Refusal('unidentified', `A ${method} annotation needs a clientId`)
  }
  if (action === AnnotationAction.DELETE) return
  if (BY_NAME.includes(method) && !name) throw new Refusal('invalidMessage', `A ${method} annotation needs a name`)
  if (JSON.stringify(thread.latest.summary ?? {}).length > maxBytes) {
    throw new Refusal('tooLarge', `The message's summary has reached the limit of ${maxBytes} bytes`)
  }
}
