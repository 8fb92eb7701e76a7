import type { Evidence } from '../../../shared/findings.ts'
import { actionOf } from '../../codec/item.ts'
import { describePublisher, ofRecord, publisherOf } from '../evidence.ts'
import { Recent } from '../recent.ts'
import type { Rule } from '../rule.ts'

const RETURN_MS = 5000
const WINDOW_MS = 60_000
const RETURNS = 3

export const presenceFlapping: Rule = {
  code: 'presence-flapping',
  watch(report) {
    const members = new Recent<{ left?: Evidence | undefined; returns: Evidence[][] }>(10_000)
    return {
      record(record) {
        const { item } = record
        if (item.kind !== 'presence' || item.origin === 'sent') return
        const key = `${item.channel} ${publisherOf(item)}`
        const member = members.get(key) ?? { returns: [] }
        members.set(key, member)
        if (actionOf(item) === 'leave') member.left = ofRecord(record, 'Left')
        if (actionOf(item) !== 'enter' || !member.left) return
        const [left, entered] = [member.left, ofRecord(record, 'Entered again')]
        const since = ({ time }: Evidence): number => (entered.time ?? NaN) - (time ?? NaN)
        member.left = undefined
        if (!(since(left) <= RETURN_MS)) return
        member.returns = [
          ...member.returns.filter(([first = left]) => since(first) <= WINDOW_MS),
          [left, entered],
        ].slice(-RETURNS)
        if (member.returns.length < RETURNS) return
        report({
          severity: 'warning',
          channel: item.channel,
          subject: key,
          message: `Presence of ${describePublisher(item)} flaps: it left and came straight back ${RETURNS} times within a minute.`,
          advice: 'Look for a component that enters each time it renders, or a client that is closed and made anew.',
          evidence: member.returns.flat(),
        })
      },
    }
  },
}
