import { compile } from '@jmespath-community/jmespath'
import { messageOf } from './errors.ts'

const MAX_FILTER_CHARS = 1000
const VISIBLE_FIELDS = ['name', 'headers']
const EXAMPLE = "name == 'paid' && headers.region == 'eu', with any number between backticks"

interface Node {
  type?: string
  name?: string
  [part: string]: unknown
}

/** The fields of the message itself that an expression reads. */
export function rootFields(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return []
  const node = value as Node
  if (node.type === 'Field') return [node.name ?? '']
  if (node.type === 'Literal' || node.type === 'ExpressionReference') return []
  // The right side of these reads from what the left side gave.
  const narrows = /Subexpression|Projection|Pipe|IndexExpression/.test(node.type ?? '')
  return narrows ? rootFields(node.left) : Object.values(node).flatMap(rootFields)
}

/** What is wrong with a server-side filter, if anything. Ably would accept some of these, and deliver nothing. */
export function filterProblem(expression: string): string | undefined {
  if (expression.length > MAX_FILTER_CHARS) return `a filter has at most ${MAX_FILTER_CHARS} characters`
  try {
    const unknown = rootFields(compile(expression)).find((field) => !VISIBLE_FIELDS.includes(field))
    return unknown === undefined
      ? undefined
      : `a filter sees only name and headers, not ${unknown}; write it like ${EXAMPLE}`
  } catch (error) {
    return `this is not JMESPath (${messageOf(error).replace(/\.$/, '')}); write it like ${EXAMPLE}`
  }
}
