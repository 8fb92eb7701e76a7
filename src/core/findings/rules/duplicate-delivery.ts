import type { Evidence } from '../../../shared/findings.ts'
import { actionOf } from '../../codec/item.ts'
import { asString, isObject } from '../../codec/json.ts'
import { ofRecord } from '../evidence.ts'
import { Recent } from '../recent.ts'
import type { Rule } from '../rule.ts'

const REMEMBERED = 10_000

export const duplicateDelivery: Rule = {
  code: 'duplicate-delivery',
  watch(report, { ours }) {
    const delivered = new Recent<Evidence>(REMEMBERED)
    return {
      record(record) {
        const { kind, channel, wire, origin } = record.item
        const id = asString(wire.id)
        const askedFor = origin === 'history' || origin === 'sent' || (ours && origin === 'backlog')
        if (kind !== 'message' || id === undefined || askedFor) return
        const action = actionOf(record.item)
        if (action === 'message.summary') return
        const version = action !== 'message.create' && isObject(wire.version) ? asString(wire.version.serial) : ''
        const key = `${channel} ${id} ${action} ${version}`
        const first = delivered.get(key)
        if (!first) return delivered.set(key, ofRecord(record, 'First delivery'))
        const rewound = origin === 'backlog'
        report({
          severity: 'warning',
          channel,
          subject: String(rewound),
          message: `The same message was delivered again${rewound ? ', by a second attach with rewind' : ''}.`,
          advice: rewound
            ? 'Ask for rewind on the first attach only, or have the subscriber skip ids that it has seen.'
            : 'Have the subscriber skip ids that it has seen, and look for a publisher that uses an id again after two minutes.',
          evidence: [first, ofRecord(record, 'Delivered again')],
        })
      },
    }
  },
}
