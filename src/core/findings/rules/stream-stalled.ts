import { formatDuration } from '../../../shared/text.ts'
import { standingOf } from '../../agents/standing.ts'
import { named } from '../evidence.ts'
import { everyResponse, firstAndLast, isRun } from '../responses.ts'
import type { Occurrence, Rule } from '../rule.ts'

/** A pause that ended is worth a finding only if a user would have given up. */
const LONG_PAUSE_MS = 30_000

export const streamStalled: Rule = {
  code: 'stream-stalled',
  watch: () => ({
    standing({ transcript }) {
      const found: Occurrence[] = []
      for (const [conversation, response] of everyResponse(transcript)) {
        const { channel, id, pace, parts, crossedGap, protocol } = response
        const { standing, silentMs = 0 } = standingOf(transcript, conversation, response) ?? {}
        const silent = standing === 'stalled' || (standing === 'never-ended' && !isRun(response))
        // A tool, an approval or our own absence explains a pause, and a plain message may be edited at any time.
        const explained = (): boolean =>
          crossedGap ||
          conversation.approvals.size > 0 ||
          parts.some(({ kind }) => kind === 'tool') ||
          (protocol === 'appends' && !conversation.marksEnds)
        if (!silent && (pace.longestGap < LONG_PAUSE_MS || explained())) continue
        found.push({
          severity: 'warning',
          channel,
          subject: String(silent),
          message: silent
            ? `Response ${named(id)} has been silent for ${formatDuration(silentMs)}, and has not ended.`
            : `Response ${named(id)} stalled for ${formatDuration(pace.longestGap)} before it went on.`,
          advice:
            "Look in the agent's log at that time, for a model call that hung or a publish that failed. Have it publish an end whatever happens.",
          evidence: firstAndLast(response),
        })
      }
      return found
    },
  }),
}
