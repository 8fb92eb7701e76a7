import { z } from 'zod'
import { OPERATIONS, type Operation } from '../../shared/operations.ts'
import { intersectResources, matchesResource } from './resource.ts'

type Operations = readonly (Operation | '*')[]

/** The operations allowed on each resource pattern. */
export type Capability = Readonly<Record<string, Operations>>

export const FULL_CAPABILITY: Capability = { '[*]*': ['*'] }

export const capabilitySchema: z.ZodType<Capability> = z.record(
  z.string().min(1),
  z
    .array(z.enum([...OPERATIONS, '*']))
    .min(1)
    .refine((operations) => operations.length === 1 || !operations.includes('*'), '* must be the only operation'),
)

/** A capability as tokens and keys carry it: a string of JSON. */
export const capabilityTextSchema: z.ZodType<Capability> = z
  .string()
  .transform((text, context): unknown => {
    try {
      return JSON.parse(text)
    } catch {
      context.addIssue('expected a capability in JSON')
      return z.NEVER
    }
  })
  .pipe(capabilitySchema)

/** Ably's canonical form: no white space, and resources and operations in order. */
export function capabilityToText(capability: Capability): string {
  // Written out by hand, since an object would put resources that look like numbers first.
  const entries = Object.entries(capability)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([pattern, operations]) => `${JSON.stringify(pattern)}:${JSON.stringify(operations.toSorted())}`)
  return `{${entries.join(',')}}`
}

export function allows(capability: Capability, operation: Operation, resource: string): boolean {
  return Object.entries(capability).some(
    ([pattern, operations]) =>
      (operations.includes('*') || operations.includes(operation)) && matchesResource(pattern, resource),
  )
}

/** What both allow, which is what a token gets of what it asks from its key. Undefined if that is nothing. */
export function intersectCapabilities(first: Capability, second: Capability): Capability | undefined {
  const shared = new Map<string, Operations>()
  for (const [firstPattern, firstOperations] of Object.entries(first)) {
    for (const [secondPattern, secondOperations] of Object.entries(second)) {
      const pattern = intersectResources(firstPattern, secondPattern)
      const operations = common(firstOperations, secondOperations)
      if (pattern === undefined || operations.length === 0) continue
      const all = new Set([...(shared.get(pattern) ?? []), ...operations])
      shared.set(pattern, all.has('*') ? ['*'] : [...all])
    }
  }
  return shared.size > 0 ? Object.fromEntries(shared) : undefined
}

function common(first: Operations, second: Operations): Operations {
  if (first.includes('*')) return second
  return second.includes('*') ? first : first.filter((operation) => second.includes(operation))
}
