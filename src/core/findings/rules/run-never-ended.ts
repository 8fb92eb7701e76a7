import { standingOf } from '../../agents/standing.ts'
import { moment, named } from '../evidence.ts'
import { everyResponse, firstAndLast, isRun } from '../responses.ts'
import type { Occurrence, Rule } from '../rule.ts'

export const runNeverEnded: Rule = {
  code: 'run-never-ended',
  watch: () => ({
    standing: ({ transcript }) =>
      [...everyResponse(transcript)]
        .filter(
          ([conversation, run]) => isRun(run) && standingOf(transcript, conversation, run)?.standing === 'never-ended',
        )
        .map(([, run]): Occurrence => ({
          severity: 'error',
          channel: run.channel,
          message: `The ${run.protocol} ${named(run.id)} was last heard at ${moment(run.lastTime)} and never ended, so its clients still show it as working.`,
          advice: 'The agent crashed, timed out or skipped `end`. Call `end` in a `finally`, after a cancel too.',
          evidence: firstAndLast(run),
        })),
  }),
}
