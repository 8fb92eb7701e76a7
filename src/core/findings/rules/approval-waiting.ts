import { formatDuration } from '../../../shared/text.ts'
import { named, ofSigned } from '../evidence.ts'
import { everyApproval } from '../responses.ts'
import type { Occurrence, Rule } from '../rule.ts'

const PATIENCE_MS = 180_000

export const approvalWaiting: Rule = {
  code: 'approval-waiting',
  watch: () => ({
    standing: ({ transcript }) =>
      everyApproval(transcript).flatMap(({ channel, id, request, decisions, unreadable }): Occurrence | [] => {
        const now = transcript.on(channel)?.deafSince ?? transcript.clock.now
        const waited = now - (request?.time ?? now)
        if (!request || decisions.length > 0 || unreadable || waited < PATIENCE_MS) return []
        return {
          severity: 'warning',
          channel,
          message: `The approval request ${named(id)} has waited ${formatDuration(waited)}, and its agent with it.`,
          advice: 'Answer it in the Agents tab, and check that someone who may approve is attached to this channel.',
          evidence: [ofSigned(request, 'The request')],
        }
      }),
  }),
}
