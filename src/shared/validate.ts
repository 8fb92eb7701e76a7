import type { z } from 'zod'
import { ScopeError } from './errors.ts'

/** Parses `input` or throws a sentence that names the field at fault. It never repeats the value, which may be secret. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown, label?: string): z.output<Schema> {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const [issue] = result.error.issues
  const field = label ?? issue?.path.findLast((part) => typeof part === 'string') ?? 'request'
  throw new ScopeError('invalid', `Invalid ${field}: ${issue?.message}.`)
}
