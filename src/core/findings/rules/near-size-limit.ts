import { formatBytes } from '../../../shared/text.ts'
import { actionOf, type Item } from '../../codec/item.ts'
import { asNumber, asString, isObject } from '../../codec/json.ts'
import { payloadOf, sizeOf } from '../../codec/payload.ts'
import { describePublisher, ofRecord, publisherOf } from '../evidence.ts'
import { watchRefusals } from '../refusals.ts'
import type { Rule } from '../rule.ts'

const NEAR = 0.85
/** Without a CONNECTED frame to say, the limit is the smaller one that the message fits. */
const USUAL_LIMITS = [65_536, 262_144]
const TOO_LARGE = 40_009
const ADVICE = 'Send only what changed, compress it, or store the content elsewhere and send a link.'

/** TM6 */
function countedSize({ wire: { name, clientId, extras, data, encoding } }: Item): number {
  const sent = sizeOf(payloadOf(data))
  const around = `${asString(name) ?? ''}${asString(clientId) ?? ''}${JSON.stringify(extras) ?? ''}`
  return Buffer.byteLength(around) + (asString(encoding)?.endsWith('base64') ? Math.floor(sent * 0.75) : sent)
}

export const nearSizeLimit: Rule = {
  code: 'near-size-limit',
  watch(report) {
    const refusals = watchRefusals(report, (code) => code === TOO_LARGE, {
      what: 'A publish was over the size limit',
      advice: ADVICE,
    })
    let stated: number | undefined
    return {
      ...refusals,
      received(frame, seen) {
        if (isObject(frame.connectionDetails)) stated = asNumber(frame.connectionDetails.maxMessageSize) || stated
        refusals.received?.(frame, seen)
      },
      record(record) {
        const { item } = record
        const { data } = item.wire
        // A character is at most three bytes, so most messages need no measuring.
        if (typeof data === 'string' && data.length * 4 < (stated ?? 65_536) * NEAR) return
        if (actionOf(item) !== 'message.create') return
        const size = countedSize(item)
        const limit = stated ?? USUAL_LIMITS.find((usual) => size <= usual)
        if (!limit || size < limit * NEAR) return
        report({
          severity: 'warning',
          channel: item.channel,
          subject: publisherOf(item),
          message: `A message from ${describePublisher(item)} has ${formatBytes(size)}, which is ${Math.floor((size / limit) * 100)}% of the ${stated ? '' : 'usual '}limit of ${formatBytes(limit)}.`,
          advice: ADVICE,
          evidence: [ofRecord(record, formatBytes(size))],
        })
      },
    }
  },
}
