import { compile } from '@jmespath-community/jmespath'
import { messageOf, ScopeError } from './errors.ts'
import { rootFields } from './filter.ts'

export const RECORD_FIELDS = [
  'kind',
  'channel',
  'id',
  'name',
  'action',
  'clientId',
  'connectionId',
  'timestamp',
  'serial',
  'version',
  'annotations',
  'extras',
  'headers',
  'type',
  'data',
  'key',
  'error',
]

export type Expression = ReturnType<typeof compile>

/** `terms` are the texts to highlight. */
export type Query = { terms: string[] } & (
  { type: 'text'; text: string } | { type: 'expression'; expression: Expression; readsData: boolean }
)

const FIELD = `(?:${RECORD_FIELDS.join('|')})`
// Only these have fields of their own, so `channel.opened` is the name of an event.
const CONTAINER = '(?:data|headers|extras|version|annotations|error)'
const FUNCTION = '(?:contains|starts_with|ends_with|length|type|to_\\w+|not_null|keys|abs|sum|min|max|lower|upper)'
const SIGNS_OF_EXPRESSION = [
  /[=!]=\s*[^\s=]|\s[=!]=|&&|\|\|/,
  new RegExp(`^[!(\\s]*(?:${CONTAINER}[.[]|${FUNCTION}\\()`),
  new RegExp(`^[!(\\s]*${FIELD}\\s*(?:[<>|]|=\\s*['"\`\\d])`),
  new RegExp(`^!\\s*${FIELD}$`),
]
const AS_TEXT = 'To search for it as text, put it in double quotes.'

/** A JMESPath expression over a record. Throws for one that is wrong, or could give a wrong answer. */
export function parseExpression(source: string, advice = ''): { expression: Expression; readsData: boolean } {
  const refusal = (why: string): ScopeError => new ScopeError('invalid', `${why} ${advice}`.trim())
  let expression: Expression
  try {
    expression = compile(source)
  } catch (error) {
    const hint = /[<>=]\s*(-?\d|true|false|null)/.test(source)
      ? 'A number, true, false or null goes between backticks.'
      : `${messageOf(error).replace(/\.$/, '')}.`
    throw refusal(`This is not JMESPath. ${hint}`)
  }
  const fields = rootFields(expression)
  const unknown = fields.find((field) => !RECORD_FIELDS.includes(field))
  if (unknown !== undefined)
    throw refusal(
      `A record has no field ${unknown}. Write a text in single quotes, or a payload's field as data.${unknown}.`,
    )
  const huge = /`\s*(-?\d{16,})\s*`/.exec(source)?.[1]
  if (huge && !Number.isSafeInteger(Number(huge)))
    throw new ScopeError('invalid', `JMESPath would round ${huge}. Search for its digits as text.`)
  return { expression, readsData: fields.includes('data') || source.includes('@') }
}

/** Plain text, or a JMESPath expression if it has the look of one. Double quotes around it all make it text. */
export function parseQuery(input: string): Query | undefined {
  const source = input.trim()
  if (source === '') return undefined
  const quoted = /^"([^"]+)"$/s.exec(source)?.[1]
  if (quoted || !SIGNS_OF_EXPRESSION.some((sign) => sign.test(source)))
    return { type: 'text', text: quoted ?? source, terms: [quoted ?? source] }
  const terms = [...source.matchAll(/'([^']+)'|`"([^"`]+)"`/g)].map(([, raw, json]) => raw ?? json ?? '')
  return { type: 'expression', ...parseExpression(source, AS_TEXT), terms }
}

/** Finds any of `terms`, in any case. */
export function patternOf(terms: string[], flags = 'i'): RegExp {
  return new RegExp(`(${terms.map((term) => term.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')).join('|')})`, flags)
}
