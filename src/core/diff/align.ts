import { diffArrays } from 'diff'

/** Finding the least edit takes time that grows with the square of its length. */
const MAX_EDITS = 1000
export const BUDGET_MS = 250

/** The time that one comparison may spend aligning, and whether it has had to do without. */
export class Budget {
  coarse = false
  readonly #deadline = Date.now() + BUDGET_MS

  get left(): number {
    return this.#deadline - Date.now()
  }
}

/** `removed` items of the one sequence gave way to `added` of the other, after `same` that they share. */
export interface Run {
  same: number
  removed: number
  added: number
}

/** The least edit between two sequences or, past the budget, all between their common start and end. */
export function align<Token>(before: ArrayLike<Token>, after: ArrayLike<Token>, budget: Budget): Run[] {
  const shorter = Math.min(before.length, after.length)
  let head = 0
  while (head < shorter && before[head] === after[head]) head++
  let tail = 0
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++
  const [left = [], right = []] = [before, after].map((tokens) => Array.from(tokens).slice(head, tokens.length - tail))

  let run: Run = { same: head, removed: 0, added: 0 }
  const runs = [run]
  const simple = left.length === 0 || right.length === 0
  const parts =
    simple || budget.left <= 0 ? undefined : diffArrays(left, right, { maxEditLength: MAX_EDITS, timeout: budget.left })
  if (!parts) Object.assign(run, { removed: left.length, added: right.length })
  if (!parts && !simple) budget.coarse = true
  for (const { added, removed, count } of parts ?? []) {
    if (added || removed) run[added ? 'added' : 'removed'] += count
    else runs.push((run = { same: count, removed: 0, added: 0 }))
  }
  return [...runs, { same: tail, removed: 0, added: 0 }]
}
