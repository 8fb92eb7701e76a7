import { isObject } from '../codec/json.ts'
import { exactValueOf, headersOf, type Readout } from './record.ts'

const MAX_FIELDS = 300
const MAX_LEVELS = 4
const ID_NAME = /(^|[._-])(id|key|uuid|ref|sku)$|[a-z](Id|ID|Key|Uuid|Ref)$/

const stepTo = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name))

/** The fields met in a sample of messages, as JMESPath, and those of them that look like the id of something. */
export function surveyFields(sample: Readout[]): { fields: string[]; likelyIds: string[] } {
  const values = new Map<string, string[]>()
  function visit(path: string, value: unknown, level: number): void {
    if (!values.has(path) && values.size >= MAX_FIELDS) return
    const seen = values.get(path) ?? []
    values.set(path, seen)
    if (Array.isArray(value))
      return level < MAX_LEVELS && isObject(value[0]) ? visit(`${path}[]`, value[0], level) : undefined
    if (!isObject(value)) return void seen.push(JSON.stringify(value) ?? '')
    if (level < MAX_LEVELS)
      for (const [name, child] of Object.entries(value)) visit(`${path}.${stepTo(name)}`, child, level + 1)
  }
  for (const { item, decoded } of sample) {
    visit('data', decoded.payload?.type === 'json' ? exactValueOf(decoded) : undefined, 0)
    visit('headers', headersOf(item), 0)
  }
  // An id worth following is in many messages, and comes back.
  const score = (seen: string[]): number => (new Set(seen).size < seen.length ? 2 : 1) * seen.length
  const likelyIds = [...values]
    .filter(([path, seen]) => ID_NAME.test(path) && !path.includes('[]') && seen.length > 0)
    .sort(([, one], [, other]) => score(other) - score(one))
  return {
    fields: [...values.keys()].filter((path) => !path.endsWith('[]')).sort(),
    likelyIds: likelyIds.slice(0, 5).map(([path]) => path),
  }
}
