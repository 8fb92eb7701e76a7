/** Ably's resource patterns, which name channels in capabilities and in user claims. */

const ANY = '*'

interface Resource {
  /** `meta` in `[meta]log`, and empty for an ordinary channel. */
  qualifier: string
  segments: string[]
}

export function parseResource(text: string): Resource {
  const [prefix = '', qualifier = ''] = /^\[([^\]]*)\]/.exec(text) ?? []
  return { qualifier, segments: text.slice(prefix.length).split(':') }
}

/** A wildcard stands for one whole segment, or for one or more when it comes last. */
const spans = (pattern: string[], length: number) =>
  pattern.length === length || (pattern.length < length && pattern.at(-1) === ANY)

export function matchesResource(pattern: string, name: string): boolean {
  const wanted = parseResource(pattern)
  const actual = parseResource(name)
  return (
    (wanted.qualifier === ANY || wanted.qualifier === actual.qualifier) &&
    spans(wanted.segments, actual.segments.length) &&
    wanted.segments.every((segment, index) => segment === ANY || segment === actual.segments[index])
  )
}

function narrower(a: string, b: string): string | undefined {
  if (a === ANY) return b
  return b === ANY || a === b ? a : undefined
}

/** The pattern that matches exactly the names that both do, if there are any. */
export function intersectResources(first: string, second: string): string | undefined {
  const [a, b] = [parseResource(first), parseResource(second)]
  const [short, long] = a.segments.length <= b.segments.length ? [a.segments, b.segments] : [b.segments, a.segments]
  const qualifier = narrower(a.qualifier, b.qualifier)
  const segments = long.map((segment, index) => narrower(segment, short[index] ?? ANY))
  if (qualifier === undefined || !spans(short, long.length) || segments.includes(undefined)) return undefined
  return (qualifier && `[${qualifier}]`) + segments.join(':')
}

/** Sorts the most specific pattern first. From the left, a literal segment beats a wildcard, which beats none. */
export function bySpecificity(first: string, second: string): number {
  const [a, b] = [rank(first), rank(second)]
  return a === b ? 0 : a > b ? -1 : 1
}

function rank(pattern: string): string {
  const { qualifier, segments } = parseResource(pattern)
  return `${segments.map((segment) => (segment === ANY ? 1 : 2)).join('')}0${qualifier === ANY ? 1 : 2}`
}
