import { watchRefusals } from '../refusals.ts'
import type { Rule } from '../rule.ts'

/** Delivery, connection creation and channel creation have codes outside the 429 family. */
const OTHER_RATES = [80_020, 80_021, 90_021]

export const rateLimited: Rule = {
  code: 'rate-limited',
  watch: (report) =>
    watchRefusals(report, (code) => Math.floor(code / 100) === 429 || OTHER_RATES.includes(code), {
      what: 'A rate limit was hit',
      advice:
        'What was refused is not sent again. Find the burst in Charts, then batch it or spread it over more channels.',
    }),
}
