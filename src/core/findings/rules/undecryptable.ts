import { needsKey } from '../../../shared/records.ts'
import type { SeenRecord } from '../../channel/observation.ts'
import { isDelta } from '../../codec/delta.ts'
import { isEncrypted } from '../cipher.ts'
import { describePublisher, moment, named, ofRecord, publisherOf } from '../evidence.ts'
import { Recent } from '../recent.ts'
import type { Rule } from '../rule.ts'

export const undecryptable: Rule = {
  code: 'undecryptable',
  watch(report) {
    const lastRead = new Recent<SeenRecord>(1000)
    return {
      record(record) {
        const { item, decoded } = record
        if (!isEncrypted(item)) return
        const publisher = `${item.channel} ${publisherOf(item)}`
        const { error } = decoded
        if (!error) return lastRead.set(publisher, record)
        if (isDelta(item.wire) && !needsKey(error)) return
        const evidence = ofRecord(record, `Not decrypted: ${error.code}`)
        const before = needsKey(error) ? lastRead.get(publisher) : undefined
        // Having no key says nothing against the system, and holds for every publisher alike.
        const keyless = error.code === 'no-key' && !before
        const who = describePublisher(item)
        report({
          severity: keyless ? 'warning' : 'error',
          channel: item.channel,
          subject: keyless ? error.code : `${publisher} ${error.code}`,
          message: before
            ? `The key of ${who} changed at ${moment(evidence.time)}: ${named(before.decoded.key ?? '')} fits what it sent before, and no key fits this.`
            : `Messages ${keyless ? '' : `from ${who} `}cannot be read since ${moment(evidence.time)}. ${error.message}`,
          advice: needsKey(error)
            ? 'Add the key that the publisher uses, and check that its subscribers have it too.'
            : 'Find what cuts or re-encodes the payload between the publisher and here.',
          evidence: [...(before ? [ofRecord(before, 'The last that decrypted')] : []), evidence],
        })
      },
    }
  },
}
