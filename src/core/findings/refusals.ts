import type { AblyErrorInfo } from '../../shared/captures.ts'
import { frameActionName } from '../../shared/protocol.ts'
import { describeReason } from '../../shared/text.ts'
import { errorOfFrame } from '../channel/continuity.ts'
import { asString } from '../codec/json.ts'
import { ofEvent } from './evidence.ts'
import { Outbox } from './outbox.ts'
import type { Occurrence, Watcher } from './rule.ts'

/** Reports each frame whose error `matches`. A NACK names no channel, so that is taken from what it answers. */
export function watchRefusals(
  report: (occurrence: Occurrence) => void,
  matches: (code: number) => boolean,
  wording: { what: string; advice: string },
): Watcher {
  const outbox = new Outbox()
  return {
    socket: () => void outbox.drain(),
    sent: (frame, seen) => outbox.sent(frame, seen),
    received(frame, seen) {
      const [published] = outbox.answered(frame)
      const error: AblyErrorInfo | undefined = errorOfFrame(frame)
      if (!error?.code || !matches(error.code)) return
      report({
        severity: 'error',
        channel: asString(frame.channel) ?? published?.channel,
        subject: String(error.code),
        message: `${wording.what}: ${describeReason(error)}.`,
        advice: wording.advice,
        evidence: [ofEvent(seen, `${frameActionName(frame.action)} with error ${error.code}`)],
      })
    },
  }
}
