import { watchRefusals } from '../refusals.ts'
import type { Rule } from '../rule.ts'

export const capabilityDenied: Rule = {
  code: 'capability-denied',
  watch: (report) =>
    watchRefusals(report, (code) => code === 40_160, {
      what: "The client's credential does not allow what it tried",
      advice: 'Check its token against this channel under Tokens in the Workbench, which shows why each rule misses.',
    }),
}
