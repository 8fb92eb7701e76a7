export interface Extent {
  end: number
  /** False when the object breaks off at `end`. */
  whole: boolean
}

/** A line break inside base64, as a terminal or a mail program leaves. */
export const BASE64_WRAP = /(?<=[\w+/=-]{20})[ \t]*[\r\n]\s*(?=[\w+/=-]+(?:[\r\n]|\\?"))/g

const isLineBreak = (char: string | undefined): boolean => char === '\n' || char === '\r'

function indentAt(text: string, position: number): number {
  let start = position
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return start === 0 || isLineBreak(text[start - 1]) ? position - start : 0
}

function wrapAt(text: string, position: number): number {
  const wrap = new RegExp(BASE64_WRAP.source, 'y')
  wrap.lastIndex = position
  return wrap.exec(text)?.[0].length ?? 0
}

/** Whether the line at `start` is a whole record that nothing after it continues, as in JSON Lines or a log. */
function isOneLine(text: string, start: number, final: boolean): boolean | undefined {
  const lineAndNext = /([^\r\n]*)\s*(\S?)/y
  lineAndNext.lastIndex = start
  const [, line = '', next = ''] = lineAndNext.exec(text) ?? []
  if (next === '' && !final) return undefined
  return line.trimEnd().endsWith('}') && (next === '' || next === '{')
}

/** A timestamp or Lambda's own lines, which no line inside a JSON value starts with. */
const LOG_LINE = /\d{4}-\d\d-\d\d[T ]|(?:START|END|REPORT) RequestId|\[[A-Z]+\]\s/y

/**
 * Where the object that opens at `start` ends, without parsing it. Undefined when more text is needed to tell.
 * An object breaks off where the next record starts a line, so damage does not swallow the rest.
 */
export function findValueEnd(text: string, start: number, final: boolean): Extent | undefined {
  const indent = indentAt(text, start)
  let depth = 0
  let quote = ''
  let broken = false
  let previous = ''

  for (let position = start; position < text.length; position++) {
    const char = text[position] ?? ''
    if (isLineBreak(char)) {
      const wrap = quote ? wrapAt(text, position) : 0
      if (wrap > 0) {
        position += wrap - 1
        continue
      }
      // A string cannot span lines.
      broken ||= quote !== ''
      quote = ''
      let next = position + 1
      LOG_LINE.lastIndex = next
      if (LOG_LINE.test(text)) return { end: position, whole: false }
      while (text[next] === ' ' || text[next] === '\t') next++
      if (text[next] === '{' && next - position - 1 <= indent) {
        // Unindented JSON puts inner objects there too; a line that holds a whole object is the next record.
        const oneLine = !broken && '[,:'.includes(previous) ? isOneLine(text, next, final) : true
        if (oneLine === undefined) return undefined
        if (oneLine) return { end: position, whole: false }
      }
    } else if (quote) {
      if (char === '\\' && !isLineBreak(text[position + 1])) position++
      else if (char === quote) quote = ''
    } else if (char !== ' ' && char !== '\t') {
      previous = char
      if (char === '"' || char === "'") quote = char
      else if (char === '{' || char === '[') depth++
      else if ((char === '}' || char === ']') && --depth === 0) return { end: position + 1, whole: !broken }
    }
  }
  return final ? { end: text.length, whole: false } : undefined
}
