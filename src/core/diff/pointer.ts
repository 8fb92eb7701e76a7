import { isObject } from '../codec/json.ts'

export const HEADERS_PREFIX = 'headers:'

/** RFC 6901 */
export const extend = (pointer: string, step: string | number): string =>
  `${pointer}/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`

export const stepsOfPointer = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))

export function valueAt(value: unknown, pointer: string): unknown {
  return stepsOfPointer(pointer).reduce<unknown>((at, step) => {
    if (Array.isArray(at)) return /^\d+$/.test(step) ? at[Number(step)] : undefined
    return isObject(at) && Object.hasOwn(at, step) ? at[step] : undefined
  }, value)
}

/** A copy without what `paths` lead to. An item of an array gives way to null, so that the others keep their places. */
export function without(value: unknown, paths: string[][]): unknown {
  if (paths.some((steps) => steps.length === 0)) return undefined
  if (paths.length === 0) return value
  const below = (name: string): string[][] =>
    paths.filter(([step]) => step === name || step === '*').map((steps) => steps.slice(1))
  if (Array.isArray(value)) return value.map((child, index) => without(child, below(String(index))) ?? null)
  if (!isObject(value)) return value
  return Object.fromEntries(
    Object.entries(value)
      .map(([name, child]) => [name, without(child, below(name))])
      .filter(([, child]) => child !== undefined),
  )
}
