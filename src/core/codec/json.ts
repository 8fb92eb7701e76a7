import { MAX_NESTING } from '../../shared/limits.ts'

export type JsonObject = Record<string, unknown>

declare global {
  interface JSON {
    rawJSON(text: string): unknown
    isRawJSON(value: unknown): value is { rawJSON: string }
  }
}

export function isObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof Uint8Array) &&
    !JSON.isRawJSON(value)
  )
}

export const asString = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)

export function asNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return value
  return JSON.isRawJSON(value) ? Number(value.rawJSON) : undefined
}

export const TOO_DEEP = `[cut: nested deeper than ${MAX_NESTING} levels]`

function isTooDeep(value: object, levelsLeft: number): boolean {
  if (value instanceof Uint8Array) return false
  for (const child of Array.isArray(value) ? value : Object.values(value))
    if (typeof child === 'object' && child !== null && (levelsLeft <= 1 || isTooDeep(child, levelsLeft - 1)))
      return true
  return false
}

/** Replaces what lies too deep with a note, in place, and says whether it had to. */
export function cutDeepNesting(value: unknown, levelsLeft = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null || !isTooDeep(value, levelsLeft)) return false
  const container = value as JsonObject
  for (const field in container) {
    const child = container[field]
    if (typeof child !== 'object' || child === null) continue
    if (levelsLeft <= 1) container[field] = TOO_DEEP
    else cutDeepNesting(child, levelsLeft - 1)
  }
  return true
}

// A number that a double may not spell back: a fraction, an exponent, sixteen digits or minus zero.
// Requiring an unescaped quote before the colon passes over most JSON that is itself inside a string.
const FRAGILE_NUMBER = /(?:(?:[^\\]|\\\\)"\s*:|[,[])\s*(?:-?(?:\d+[.eE]|\d{16})|-0)/
// The same without its look back, which passes over most texts several times faster.
const MAYBE_FRAGILE = /[:,[]\s*(?:-?\d(?:\d*[.eE]|\d{15})|-0)/

function keepSpelling(_field: string, value: unknown, context?: { source?: string }): unknown {
  const source = context?.source
  return typeof value === 'number' && source !== undefined && source !== String(value) ? JSON.rawJSON(source) : value
}

export interface Parsed {
  value: unknown
  /** Part of the value was replaced by a note. */
  tooDeep: boolean
}

/** `JSON.parse`, except that `JSON.stringify` gives back `9007199254740993` and `127.0` as they were written. */
export function parseExact(text: string): Parsed {
  const value: unknown = JSON.parse(text)
  if (cutDeepNesting(value)) return { value, tooDeep: true }
  return {
    value: MAYBE_FRAGILE.test(text) && FRAGILE_NUMBER.test(text) ? JSON.parse(text, keepSpelling) : value,
    tooDeep: false,
  }
}
