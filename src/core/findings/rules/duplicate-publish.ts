import { formatDuration } from '../../../shared/text.ts'
import type { SeenRecord } from '../../channel/observation.ts'
import { actionOf } from '../../codec/item.ts'
import { asNumber } from '../../codec/json.ts'
import { textOf } from '../../codec/payload.ts'
import { headersOf } from '../../query/record.ts'
import { describePublisher, ofRecord } from '../evidence.ts'
import { Recent } from '../recent.ts'
import type { Rule } from '../rule.ts'

const NEARLY_AT_ONCE_MS = 2000
/** Shorter payloads, such as `ok` or a token, are the same by chance. */
const MIN_CHARS = 8
const REMEMBERED = 500

export const duplicatePublish: Rule = {
  code: 'duplicate-publish',
  watch(report) {
    /** `routine`: one connection says it again and again, as with a heartbeat. */
    const payloads = new Recent<{ record: SeenRecord; routine: boolean }>(REMEMBERED)
    return {
      record(record) {
        const { item, decoded } = record
        const { wire, channel } = item
        if (item.kind !== 'message' || !wire.connectionId || !decoded.payload || actionOf(item) !== 'message.create')
          return
        const text = textOf(decoded.payload)
        if (text.length < MIN_CHARS) return
        const earlier = payloads.get(text)
        const other = earlier?.record.item
        const alike = other && other.channel === channel && other.wire.name === wire.name && other.wire.id !== wire.id
        const routine = Boolean(alike && (earlier.routine || other.wire.connectionId === wire.connectionId))
        payloads.set(text, { record, routine })
        if (!alike || routine || JSON.stringify(headersOf(other)) !== JSON.stringify(headersOf(item))) return
        const apart = Math.abs((asNumber(wire.timestamp) ?? NaN) - (asNumber(other.wire.timestamp) ?? NaN))
        if (!(apart <= NEARLY_AT_ONCE_MS)) return
        report({
          severity: 'warning',
          channel,
          message: `Two connections published the same payload ${formatDuration(apart)} apart, under different ids: ${describePublisher(other)} and ${describePublisher(item)}.`,
          advice:
            'Look for a second instance, tab or listener. If both must run, derive the message id from the event, and Ably keeps only the first.',
          evidence: [
            ofRecord(earlier.record, 'Published'),
            ofRecord(record, 'Published again, from another connection'),
          ],
        })
      },
    }
  },
}
