import { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { answers } from './answers.ts'
import { approvals } from './approvals.ts'
import type { Ears } from './ears.ts'
import { providerEvents } from './providers.ts'
import { runs } from './runs.ts'
import { tokenStreams } from './tokens.ts'
import { turns } from './turns.ts'

/** Each has its own chance, so that what the operator does to one changes no other's story. */
export const agentScripts = (seed: number, ears: Ears): Script[] =>
  [answers, tokenStreams, approvals, turns, runs, providerEvents].map((script, index) =>
    script(new Random(seed + index * 7919), ears),
  )
