const QUICK_DEPTH = 4
const QUICK_CHARS = 8192

const PLAIN = String.raw`[^"\\\x00-\x1f]*`
const STRING = String.raw`"${PLAIN}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${PLAIN})*"`
const SCALAR = String.raw`${STRING}|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null`

function valuePattern(depth: number): string {
  if (depth === 0) return `(?:${SCALAR})`
  const inner = valuePattern(depth - 1)
  const object = String.raw`\{(?:${STRING}:${inner}(?:,(?!\})|(?=\})))*\}`
  const array = String.raw`\[(?:${inner}(?:,(?!\])|(?=\])))*\]`
  return `(?:${SCALAR}|${object}|${array})`
}

/** Shallow JSON with no white space, as an SDK writes it. It builds no value, so it is quicker than a parse. */
const COMPACT_JSON = new RegExp(`^${valuePattern(QUICK_DEPTH)}$`)

export function isJson(text: string): boolean {
  if (text.length <= QUICK_CHARS && COMPACT_JSON.test(text)) return true
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
