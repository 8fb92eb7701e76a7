export interface Extent {
  end: number
  /** False when the object breaks off at `end`. */
  whole: boolean
}

const isLineBreak = (char: string | undefined): boolean => char === '\n' || char === '\r'

function indentAt(text: string, position: number): number {
  let start = position
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return position - start
}

/**
 * Where the object that opens at `start` ends, without parsing it. Undefined when more text is needed to tell.
 * An object breaks off where the next one starts a line at its own indent, so damage does not swallow the rest.
 */
export function findValueEnd(text: string, start: number, final: boolean): Extent | undefined {
  const indent = indentAt(text, start)
  let depth = 0
  let inString = false
  let broken = false
  let previous = ''

  for (let position = start; position < text.length; position++) {
    const char = text[position]
    if (isLineBreak(char)) {
      // A string cannot span lines.
      broken ||= inString
      inString = false
      let next = position + 1
      while (text[next] === ' ' || text[next] === '\t') next++
      if (text[next] === '{' && next - position - 1 <= indent) {
        // Unindented JSON puts inner objects there too; a line that holds a whole object is the next record.
        const expectsValue = !broken && '[,:'.includes(previous)
        const oneLine = expectsValue ? isOneLine(text, next, final) : true
        if (oneLine === undefined) return undefined
        if (oneLine) return { end: position, whole: false }
      }
    } else if (inString) {
      if (char === '\\' && !isLineBreak(text[position + 1])) position++
      else if (char === '"') inString = false
    } else if (char !== ' ' && char !== '\t') {
      previous = char ?? ''
      if (char === '"') inString = true
      else if (char === '{' || char === '[') depth++
      else if ((char === '}' || char === ']') && --depth === 0) return { end: position + 1, whole: !broken }
    }
  }
  return final ? { end: text.length, whole: false } : undefined
}

/** Whether the line at `start` is an object that nothing after it continues, as in JSON Lines. */
function isOneLine(text: string, start: number, final: boolean): boolean | undefined {
  const lineAndNext = /([^\r\n]*)\s*(\S?)/y
  lineAndNext.lastIndex = start
  const [, line = '', next = ''] = lineAndNext.exec(text) ?? []
  if (next === '' && !final) return undefined
  return line.trimEnd().endsWith('}') && (next === '' || next === '{')
}
