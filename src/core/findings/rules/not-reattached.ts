import type { Evidence } from '../../../shared/findings.ts'
import { Action } from '../../../shared/protocol.ts'
import { asString } from '../../codec/json.ts'
import { moment, ofEvent } from '../evidence.ts'
import type { Occurrence, Rule } from '../rule.ts'

/** An SDK asks at once, and gives Ably ten seconds to answer. */
const TO_ASK_MS = 5000
const TO_ANSWER_MS = 15_000

export const notReattached: Rule = {
  code: 'not-reattached',
  watch() {
    const attached = new Map<string, Evidence>()
    const missing = new Map<string, { was: Evidence; connected: Evidence; asked: boolean }>()
    let connectionId: unknown
    let anyReattached = false
    return {
      sent(frame) {
        const channel = asString(frame.channel) ?? ''
        const awaited = missing.get(channel)
        if (frame.action === Action.ATTACH && awaited) awaited.asked = true
        if (frame.action === Action.DETACH) for (const map of [attached, missing]) map.delete(channel)
        if (frame.action === Action.CLOSE) attached.clear()
      },
      received(frame, seen) {
        const channel = asString(frame.channel)
        if (frame.action === Action.CONNECTED && frame.connectionId !== connectionId) {
          connectionId = frame.connectionId
          anyReattached = false
          for (const [name, was] of attached)
            missing.set(name, { was, connected: ofEvent(seen, 'A new connection'), asked: false })
          attached.clear()
        } else if (channel !== undefined && frame.action === Action.ATTACHED) {
          attached.set(channel, ofEvent(seen, 'Attached on the earlier connection'))
          anyReattached = missing.delete(channel) || anyReattached
        } else if (channel !== undefined && frame.action === Action.ERROR) {
          // A refusal has its own finding.
          for (const map of [attached, missing]) map.delete(channel)
        }
      },
      standing: ({ lastHeard, finished }) =>
        [...missing].flatMap(([channel, { was, connected, asked }]): Occurrence | [] => {
          const waited = lastHeard - (connected.time ?? lastHeard)
          if (asked ? waited < TO_ANSWER_MS : waited < TO_ASK_MS && !(finished && anyReattached)) return []
          return {
            severity: 'error',
            channel,
            message: `The channel was not attached again after the new connection at ${moment(connected.time)}, so nothing has arrived on it since.`,
            advice: asked
              ? 'The client asked and got no answer. Look at the frames after its ATTACH.'
              : 'The SDK attaches again only channels of the same client object. If the application makes a new client, it must subscribe again.',
            evidence: [connected, was],
          }
        }),
    }
  },
}
