import { Action } from '../../../shared/protocol.ts'
import { describeReason } from '../../../shared/text.ts'
import { errorOfFrame } from '../../channel/continuity.ts'
import { ofEvent } from '../evidence.ts'
import { Outbox, type Published } from '../outbox.ts'
import type { Occurrence, Rule } from '../rule.ts'

const PATIENCE_MS = 10_000
const TO_RESEND_MS = 2000

function unanswered({ channel, seen }: Published, subject: string, message: string): Occurrence {
  return {
    severity: 'error',
    channel,
    subject,
    message,
    advice:
      'Look in history for whether it arrived. Await each publish, and give it an id so that it can be sent again safely.',
    evidence: [ofEvent(seen, `Published with msgSerial ${String(seen.frame.frame?.msgSerial)}`)],
  }
}

export const unacknowledged: Rule = {
  code: 'unacknowledged',
  watch(report) {
    const outbox = new Outbox()
    /** Unanswered when their socket ended. The SDK sends these again (RTN19a). */
    const stranded = new Map<string, Published[]>()
    let connectedAt: number | undefined
    return {
      socket() {
        connectedAt = undefined
        for (const [content, group] of Map.groupBy(outbox.drain(), (each) => each.content))
          if (group.length > (stranded.get(content)?.length ?? 0)) stranded.set(content, group)
      },
      sent: (frame, seen) => outbox.sent(frame, seen),
      record: (record) => outbox.record(record),
      // The answers may be among what we failed to record.
      marker: ({ marker }) => void (marker.type === 'unrecorded' && outbox.drain()),
      received(frame, seen) {
        if (frame.action === Action.CONNECTED) connectedAt ??= seen.at
        const answered = outbox.answered(frame)
        for (const { content } of answered) stranded.get(content)?.shift()
        if (frame.action !== Action.NACK) return
        const error = errorOfFrame(frame) ?? { message: 'no reason was given' }
        report({
          severity: 'error',
          channel: answered[0]?.channel,
          subject: `nack ${error.code}`,
          count: Math.max(1, answered.length),
          message: `Ably refused a publish: ${describeReason(error)}.`,
          advice:
            'The SDK does not send a refused publish again. Mend the cause, and have the application handle the rejection.',
          evidence: [...answered.slice(0, 1).map((each) => ofEvent(each.seen, 'Published')), ofEvent(seen, 'NACK')],
        })
      },
      standing({ lastHeard, finished }) {
        const waiting = [...outbox.waiting.values()]
        const resent = new Set(waiting.map(({ content }) => content))
        const hadTime = connectedAt !== undefined && lastHeard - connectedAt >= (finished ? 1 : TO_RESEND_MS)
        return [
          ...waiting
            .filter(({ seen }) => lastHeard - (seen.at ?? lastHeard) >= PATIENCE_MS)
            .map((each) =>
              unanswered(each, 'silent', 'A publish was never acknowledged, though the connection went on.'),
            ),
          ...(hadTime ? [...stranded.values()].flat() : [])
            .filter(({ content }) => !resent.has(content))
            .map((each) =>
              unanswered(
                each,
                'stranded',
                'A publish was not acknowledged before its socket ended, and was not sent again.',
              ),
            ),
        ]
      },
    }
  },
}
