import { z } from 'zod'

/** Well inside what the msgpack encoder accepts, so that a message taken from one client can be sent to all. */
const MAX_JSON_DEPTH = 64

/** A field that may be absent or null, which the protocol treats alike. */
export const optional = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? undefined)

/** A whole number written out in a query string or a channel param. */
export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, 'expected a whole number')
  .transform(Number)

export const pageLimit = wholeNumber.pipe(z.number().min(1).max(1000)).default(100)

/** An object or array that means the same in JSON as in msgpack. */
export const jsonContainer = z.custom<object>(
  (value) => typeof value === 'object' && value !== null && isJson(value, MAX_JSON_DEPTH),
  `expected a JSON object or array, at most ${MAX_JSON_DEPTH} levels deep`,
)

export const jsonObject = jsonContainer.pipe(
  z.custom<Record<string, unknown>>((value) => !Array.isArray(value), 'expected an object'),
)

/** One value or a list of them, read as a list. */
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value])

function isJson(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (typeof value !== 'object' || value === null) return true
  return depth > 0 && !(value instanceof Uint8Array) && Object.values(value).every((item) => isJson(item, depth - 1))
}
