import { Action } from '../../../shared/protocol.ts'
import { describeReason, formatDuration } from '../../../shared/text.ts'
import { errorOfFrame } from '../../channel/continuity.ts'
import { asString } from '../../codec/json.ts'
import { ofEvent, stretch } from '../evidence.ts'
import type { Occurrence, Rule } from '../rule.ts'

const ADVICE = 'Fetch that stretch from history. In the client, do so whenever a channel attaches with `resumed` false.'

export const continuityLost: Rule = {
  code: 'continuity-lost',
  watch(report) {
    /** Channels that the client let go of on purpose. */
    const released = new Set<string | undefined>()
    const attached = new Set<string | undefined>()
    /** A failed resume, until a channel's gap says the same more exactly. */
    let failedResume: Occurrence | undefined
    let lastHeard: number | undefined
    let resuming = false
    return {
      socket: ({ frame: { socket } }) => void (resuming = Boolean(socket?.params.resume ?? socket?.params.recover)),
      sent(frame) {
        if (frame.action === Action.DETACH) released.add(asString(frame.channel))
        if (frame.action === Action.CLOSE) for (const channel of attached) released.add(channel)
      },
      received(frame, seen) {
        const error = frame.action === Action.CONNECTED && resuming && errorOfFrame(frame)
        if (error)
          failedResume = {
            severity: 'error',
            message: `The connection could not be resumed, so anything sent ${stretch(lastHeard, seen.at)} was missed: ${describeReason(error)}.`,
            advice: ADVICE,
            evidence: [ofEvent(seen, 'CONNECTED as a new connection')],
          }
        lastHeard = seen.at
      },
      marker(seen) {
        const { marker, channel, at } = seen
        attached.add(channel)
        if (marker.type === 'resumed' || marker.type === 'gap') failedResume = undefined
        if (released.delete(channel) || marker.type !== 'gap') return
        const filled = marker.fill?.outcome === 'joined'
        const reason = marker.reason ? ` ${describeReason(marker.reason)}.` : ''
        report({
          severity: filled ? 'warning' : 'error',
          channel,
          subject: filled ? 'filled' : undefined,
          message: `Anything published ${stretch(marker.from, at)} was not delivered: the channel attached again without RESUMED.${reason}`,
          advice: filled ? 'This capture has been filled from history. Other clients may have the same gap.' : ADVICE,
          evidence: [
            ofEvent(
              seen,
              at && marker.from ? `Not heard for ${formatDuration(Math.max(0, at - marker.from))}` : 'Attached again',
            ),
          ],
        })
      },
      standing: () => (failedResume ? [failedResume] : []),
    }
  },
}
