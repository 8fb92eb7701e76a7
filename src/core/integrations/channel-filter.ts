import { Script } from 'node:vm'
import { messageOf, ScopeError } from '../../shared/errors.ts'

const BUDGET_MS = 100
// A script is the only thing that Node can stop in the middle of a match. The expression is data to it.
const MATCHING = new Script('channels.filter((channel) => expression.test(channel))')

/** The channels that a rule's filter lets through. An empty one lets all through. */
export function applyChannelFilter(filter: string, channels: string[]): string[] {
  if (filter === '') return channels
  let expression: RegExp
  try {
    expression = new RegExp(filter)
  } catch (error) {
    throw new ScopeError(
      'invalid',
      `The filter is not a regular expression: ${messageOf(error).replace(/^.*: /s, '')}.`,
    )
  }
  try {
    return MATCHING.runInNewContext({ channels, expression }, { timeout: BUDGET_MS }) as string[]
  } catch {
    throw new ScopeError(
      'invalid',
      `The filter took more than ${BUDGET_MS} ms, and was stopped. A repeat inside a repeat, as in (a+)+, does that.`,
    )
  }
}
