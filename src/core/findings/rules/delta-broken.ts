import { ofEvent, ofRecord } from '../evidence.ts'
import type { Rule } from '../rule.ts'

const ADVICE =
  'A delta needs the message just before it. Look for a gap or a decoding error there, and do not use deltas with encryption.'

export const deltaBroken: Rule = {
  code: 'delta-broken',
  watch: (report) => ({
    record(record) {
      const { expanded, channel } = record.item
      if (!expanded || expanded instanceof Uint8Array) return
      report({
        severity: 'error',
        channel,
        subject: expanded.code,
        message:
          expanded.code === 'missing-base'
            ? 'A delta came without the message that it builds on.'
            : 'A delta is not a valid patch of the message before it.',
        advice: ADVICE,
        evidence: [ofRecord(record, 'The delta that could not be applied')],
      })
    },
    marker(seen) {
      if (seen.marker.type !== 'delta-broken') return
      report({
        severity: 'warning',
        channel: seen.channel,
        message:
          'A delta could not be applied, and the channel was attached again to get the message whole (Ably error 40018).',
        advice: ADVICE,
        evidence: [ofEvent(seen, 'The chain broke')],
      })
    },
  }),
}
