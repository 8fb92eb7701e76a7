import { ScopeError } from '../../../shared/errors.ts'
import { MAX_RECORD_BYTES } from '../../../shared/limits.ts'
import { formatBytes } from '../../../shared/text.ts'
import type { Document } from '../document.ts'

/** Splits a stream of text into documents. */
export interface Splitter {
  push(text: string): Document[]
  end(): Document[]
}

/** A way of laying records out as text, other than plain JSON. */
export interface Syntax {
  name: string
  /** Matches a line that shows an input to have this syntax. */
  sign: RegExp
  splitter(): Splitter
}

export interface LineReader {
  line(text: string, number: number): Document[]
  end(): Document[]
}

export function assertRecordFits(length: number, line: number): void {
  if (length > MAX_RECORD_BYTES)
    throw new ScopeError('unreadable', `The record at line ${line} is larger than ${formatBytes(MAX_RECORD_BYTES)}.`)
}

export function byLine(reader: LineReader): Splitter {
  let rest = ''
  let number = 0
  return {
    push(text) {
      // A carriage return at the very end may be half of a line break.
      const lines = (rest.endsWith('\r') ? `\r${text}` : text).split(/\r\n|\n|\r(?!$)/)
      lines[0] = (rest.endsWith('\r') ? rest.slice(0, -1) : rest) + lines[0]
      rest = lines.pop() ?? ''
      assertRecordFits(rest.length, number + 1)
      return lines.flatMap((line) => reader.line(line, ++number))
    },
    end: () => [...reader.line(rest.replace(/\r$/, ''), ++number), ...reader.end()],
  }
}
