import JSON5 from 'json5'
import { MAX_NESTING } from '../../../shared/limits.ts'
import { cutDeepNesting, parseExact, type Parsed } from '../../codec/json.ts'
import { INVALID_BYTES } from '../text.ts'
import { BASE64_WRAP } from './json-extent.ts'

/** JSON5 is slow, and only people and `console.log` write it. */
const MAX_LENIENT_CHARS = 1024 * 1024
const STRINGS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g

export function tryParse(text: string): Parsed | undefined {
  try {
    return parseExact(text)
  } catch {
    return undefined
  }
}

/** As Node prints an object, or with a trailing comma. Refused if a number would not keep its spelling. */
function parseLeniently(text: string): Parsed | undefined {
  if (text.length > MAX_LENIENT_CHARS || text.includes(INVALID_BYTES)) return undefined
  try {
    const numbers = text.replace(STRINGS, '').match(/(?<![\w$])-?\d[\w.+-]*/g) ?? []
    if (numbers.some((spelling) => String(Number(spelling)) !== spelling)) return undefined
    const value: unknown = JSON5.parse(text)
    return { value, tooDeep: cutDeepNesting(value) }
  } catch {
    return undefined
  }
}

export const parseRecord = (text: string): Parsed | undefined =>
  tryParse(text) ?? tryParse(text.replace(BASE64_WRAP, '')) ?? parseLeniently(text)

/** A parsed record's value, or why `text` gives none. */
export function outcomeOf(parsed: Parsed | undefined, text: string): { value: unknown } | { damage: string } {
  if (parsed?.tooDeep) return { damage: `The record is nested deeper than ${MAX_NESTING} levels.` }
  if (parsed) return { value: parsed.value }
  if (text.includes(INVALID_BYTES))
    return { damage: 'The record holds bytes that are not UTF-8. If the file uses a code page, save it as UTF-8.' }
  if (/\[(Object|Array)\]|\.\.\. \d+ more/.test(text))
    return { damage: 'Part of the record was left out when it was logged. Log it with JSON.stringify.' }
  return { damage: 'The record is not valid JSON; it is damaged or cut short.' }
}
