import type { Evidence } from '../../../shared/findings.ts'
import { formatDuration } from '../../../shared/text.ts'
import { actionOf } from '../../codec/item.ts'
import { asNumber } from '../../codec/json.ts'
import { ofRecord } from '../evidence.ts'
import { watchRefusals } from '../refusals.ts'
import type { Rule } from '../rule.ts'

const TOLERANCE_MS = 10_000
/** Late messages may be a backlog, which comes at once. A clock that is ahead stays so. */
const MIN_SPAN_MS = 1000
const STALE_TOKEN_REQUEST = 40_104
const ADVICE = 'Set the clock by NTP. A wrong one makes tokens seem expired and ranges of history miss.'

export const clockSkew: Rule = {
  code: 'clock-skew',
  watch(report) {
    /** The quickest delivery is the best measure of the clocks' difference. */
    let quickest: { delay: number; evidence: Evidence } | undefined
    let firstAt: number | undefined
    let span = 0
    return {
      ...watchRefusals(report, (code) => code === STALE_TOKEN_REQUEST, {
        what: "The auth server's clock is wrong",
        advice: ADVICE,
      }),
      record(record) {
        const { at, item } = record
        const timestamp = asNumber(item.wire.timestamp)
        if (!at || !timestamp || item.origin || actionOf(item) !== 'message.create') return
        span = at - (firstAt ??= at)
        if (at - timestamp < (quickest?.delay ?? Infinity))
          quickest = { delay: at - timestamp, evidence: ofRecord(record, 'The quickest delivery') }
      },
      standing() {
        if (!quickest || Math.abs(quickest.delay) < TOLERANCE_MS || (quickest.delay > 0 && span < MIN_SPAN_MS))
          return []
        const { delay, evidence } = quickest
        const message = `The receiver's clock is about ${formatDuration(Math.abs(delay))} ${delay > 0 ? "ahead of Ably's, or every message is that late" : "behind Ably's"}.`
        return [{ severity: 'warning', message, advice: ADVICE, evidence: [evidence] }]
      },
    }
  },
}
