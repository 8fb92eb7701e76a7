export interface Target {
  /** Still percent-encoded. */
  path: string
  params: Record<string, string>
}

/** Splits a request's target. `URL` would throw on some, and resolve away a channel named `..`. */
export function parseTarget(url = '/'): Target {
  const mark = url.indexOf('?')
  if (mark < 0) return { path: url, params: {} }
  return { path: url.slice(0, mark), params: Object.fromEntries(new URLSearchParams(url.slice(mark))) }
}
