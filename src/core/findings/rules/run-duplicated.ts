import { named, ofSigned } from '../evidence.ts'
import { everyResponse } from '../responses.ts'
import type { Occurrence, Rule } from '../rule.ts'

export const runDuplicated: Rule = {
  code: 'run-duplicated',
  watch: () => ({
    standing: ({ transcript }) =>
      [...everyResponse(transcript)].flatMap(([, { channel, id, protocol, repeats }]): Occurrence | [] =>
        repeats
          ? {
              severity: 'error',
              channel,
              message:
                repeats.id === id
                  ? `The ${protocol} ${named(id)} was started twice.`
                  : `One input started two runs, ${named(repeats.id)} and ${named(id)}.`,
              advice:
                'The call to the agent was repeated, or reached two instances. Have the agent ignore an input that it has already taken.',
              evidence: [ofSigned(repeats.first, 'Started'), ofSigned(repeats.again, 'Started again')],
            }
          : [],
      ),
  }),
}
