import type { Evidence } from '../../../shared/findings.ts'
import { actionOf } from '../../codec/item.ts'
import { isEncrypted } from '../cipher.ts'
import { describePublisher, MAX_EVIDENCE, ofRecord, publisherOf } from '../evidence.ts'
import type { Occurrence, Rule } from '../rule.ts'

const MAX_PUBLISHERS = 1000

interface Clear {
  who: string
  count: number
  evidence: Evidence[]
  lastRef: number
  last: number | undefined
}

interface Channel {
  firstEncrypted?: Evidence
  clear: Map<string, Clear>
  /** Those that have encrypted, so that one which takes encryption up is told from one which drops it. */
  encrypting: Set<string>
}

export const plaintextOnEncrypted: Rule = {
  code: 'plaintext-on-encrypted',
  watch() {
    const channels = new Map<string | undefined, Channel>()
    return {
      record(record) {
        const { item } = record
        // Ably's own messages, and empty ones, are never encrypted.
        if (
          item.kind !== 'message' ||
          !item.wire.data ||
          actionOf(item) === 'meta' ||
          actionOf(item) === 'message.delete'
        )
          return
        let channel = channels.get(item.channel)
        if (!channel) channels.set(item.channel, (channel = { clear: new Map(), encrypting: new Set() }))
        const publisher = publisherOf(item)
        if (isEncrypted(item)) {
          channel.firstEncrypted ??= ofRecord(record, 'Encrypted, for comparison')
          if (channel.encrypting.has(publisher) || channel.encrypting.size >= MAX_PUBLISHERS) return
          channel.encrypting.add(publisher)
          if ((channel.clear.get(publisher)?.lastRef ?? Infinity) < channel.firstEncrypted.ref)
            channel.clear.delete(publisher)
          return
        }
        let clear = channel.clear.get(publisher)
        if (!clear && channel.clear.size >= MAX_PUBLISHERS) return
        if (!clear)
          channel.clear.set(
            publisher,
            (clear = { who: describePublisher(item), count: 0, evidence: [], lastRef: 0, last: undefined }),
          )
        const evidence = ofRecord(record, 'Not encrypted')
        if (clear.count++ < MAX_EVIDENCE - 1) clear.evidence.push(evidence)
        clear.lastRef = record.ref
        clear.last = evidence.time
      },
      standing: () =>
        [...channels].flatMap(([channel, { firstEncrypted, clear }]) =>
          firstEncrypted
            ? [...clear].map(([subject, { who, count, evidence, last }]): Occurrence => ({
                severity: 'error',
                channel,
                subject,
                count,
                last,
                message: `Messages from ${who} are not encrypted, on a channel where others are.`,
                advice:
                  'Give that publisher the cipher option where it first gets the channel. Treat what it sent as having been readable by Ably and by every subscriber.',
                evidence: [...evidence, firstEncrypted],
              }))
            : [],
        ),
    }
  },
}
