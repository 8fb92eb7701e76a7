import type { Evidence } from '../../../shared/findings.ts'
import type { SeenRecord } from '../../channel/observation.ts'
import { asBuffer } from '../../codec/base64.ts'
import { BLOCK_BYTES } from '../../codec/cipher-key.ts'
import { wireBytes } from '../../codec/delta.ts'
import { isEncrypted } from '../cipher.ts'
import { describePublisher, ofRecord, publisherOf } from '../evidence.ts'
import { Recent } from '../recent.ts'
import type { Rule } from '../rule.ts'

const REMEMBERED = 10_000

function ciphertextOf({ item }: SeenRecord): Buffer | undefined {
  const bytes = item.expanded ?? wireBytes(item.wire)
  return bytes instanceof Uint8Array && bytes.length >= 2 * BLOCK_BYTES ? asBuffer(bytes) : undefined
}

export const ivReuse: Rule = {
  code: 'iv-reuse',
  watch(report) {
    const ivs = new Recent<{ end: number; serial: unknown; evidence: Evidence }>(REMEMBERED)
    return {
      record(record) {
        const { item } = record
        const bytes = isEncrypted(item) && ciphertextOf(record)
        if (!bytes) return
        const iv = bytes.toString('latin1', 0, BLOCK_BYTES)
        // In CBC the last block depends on all before it, so it tells a copy from a different message.
        const end = bytes.readUIntBE(bytes.length - 6, 6)
        const { serial } = item.wire
        const first = ivs.get(iv)
        if (!first) return ivs.set(iv, { end, serial, evidence: ofRecord(record, 'First use of the IV') })
        // A message that was appended to keeps its first fragment's IV.
        if (first.end === end || (serial !== undefined && first.serial === serial)) return
        report({
          severity: 'error',
          channel: item.channel,
          subject: publisherOf(item),
          message: `Different messages from ${describePublisher(item)} share an IV, which shows an onlooker when they begin alike.`,
          advice: 'Take the fixed `iv` out of its cipher parameters, so that the SDK draws a new one for each message.',
          evidence: [first.evidence, ofRecord(record, 'The same IV again')],
        })
      },
    }
  },
}
