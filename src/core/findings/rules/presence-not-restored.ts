import type { Evidence } from '../../../shared/findings.ts'
import { Action } from '../../../shared/protocol.ts'
import { describeReason } from '../../../shared/text.ts'
import { errorOfFrame } from '../../channel/continuity.ts'
import { ofEvent } from '../evidence.ts'
import { Outbox } from '../outbox.ts'
import type { Rule } from '../rule.ts'

export const presenceNotRestored: Rule = {
  code: 'presence-not-restored',
  watch(report) {
    const outbox = new Outbox()
    const present = new Set<string | undefined>()
    /** Channels where the client was present before this socket, and has not been let in on it. */
    let toRestore = new Set<string | undefined>()
    let connected: Evidence[] = []
    return {
      socket() {
        outbox.drain()
        toRestore = new Set(present)
      },
      sent: (frame, seen) => outbox.sent(frame, seen),
      received(frame, seen) {
        if (frame.action === Action.CONNECTED) connected = [ofEvent(seen, 'Connected again')]
        for (const { channel, isPresence } of outbox.answered(frame)) {
          if (!isPresence) continue
          if (frame.action === Action.ACK) present.add(channel)
          if (!toRestore.delete(channel) || frame.action === Action.ACK) continue
          report({
            severity: 'error',
            channel,
            message: `After reconnecting, the client was refused its place in presence: ${describeReason(errorOfFrame(frame) ?? { message: 'no reason was given' })}.`,
            advice:
              "Others now see it as absent. Check the new token's clientId and `presence` capability, and enter again on the channel's `update` event.",
            evidence: [...connected, ofEvent(seen, 'NACK of the enter')],
          })
        }
      },
    }
  },
}
