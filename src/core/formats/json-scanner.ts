import { ScopeError } from '../../shared/errors.ts'
import { MAX_NESTING, MAX_RECORD_BYTES } from '../../shared/limits.ts'
import { formatBytes } from '../../shared/text.ts'
import { parseExact, type Parsed } from '../codec/json.ts'
import { findValueEnd } from './json-extent.ts'
import { INVALID_BYTES } from './text.ts'

export type Scanned = { line: number } & ({ value: unknown } | { damage: string } | { prose: true })

/** Below this, waiting text is scanned again on every chunk, so a slow pipe is read line by line. */
const EAGER_CHARS = 1024 * 1024
const ARRAY_OF_OBJECTS = /\[\s*(?:[{\]]|$)/y
const SPACE = /[\s\ufeff,]*/y
const LINE_BREAK = /\n|\r(?!\n)/g

function tryParse(text: string): Parsed | undefined {
  try {
    return parseExact(text)
  } catch {
    return undefined
  }
}

/**
 * Finds the JSON objects in a stream of text: one, one a line, pretty-printed, or the elements of an array, which
 * is never held whole. Damage costs only the object it is in.
 */
export class JsonScanner {
  #text = ''
  #position = 0
  #line = 1
  #retryAt = 0
  /** The line on which the array being read began. */
  #arrayLine: number | undefined
  sawArray = false

  push(chunk: string): Scanned[] {
    this.#text = this.#text.slice(this.#position) + chunk
    this.#position = 0
    // Rescanning a long unfinished value only when it has doubled keeps the work linear.
    if (this.#text.length < this.#retryAt) return []
    const found = this.#scan(false)
    const waiting = this.#text.length - this.#position
    if (waiting > MAX_RECORD_BYTES) {
      throw new ScopeError(
        'unreadable',
        `The record at line ${this.#line} is larger than ${formatBytes(MAX_RECORD_BYTES)}.`,
      )
    }
    this.#retryAt = waiting < EAGER_CHARS ? 0 : Math.min(waiting * 2, MAX_RECORD_BYTES + 1)
    return found
  }

  end(): Scanned[] {
    const found = this.#scan(true)
    const last = found.at(-1)
    if (this.#arrayLine !== undefined && !(last && 'damage' in last)) {
      found.push({
        line: this.#line,
        damage: `The array from line ${this.#arrayLine} never ends; the file is cut short.`,
      })
    }
    return found
  }

  #scan(final: boolean): Scanned[] {
    const found: Scanned[] = []
    const text = this.#text
    for (;;) {
      SPACE.lastIndex = this.#position
      SPACE.test(text)
      // A carriage return at the very end may be half of a line break.
      if (SPACE.lastIndex === text.length && !final) return found
      this.#advance(SPACE.lastIndex)
      if (this.#position === text.length) return found
      const next = text[this.#position] === '{' ? this.#readObject(final) : this.#readOther(final)
      if (next === 'wait') return found
      if (next) found.push(next)
    }
  }

  #readObject(final: boolean): Scanned | 'wait' {
    const text = this.#text
    const start = this.#position
    const line = this.#line

    // Most inputs hold an object a line, which the native parser finds far faster than a scan does.
    let end = this.#arrayLine === undefined ? text.indexOf('\n', start) : -1
    const closesLine = end > 0 && (text[end - 1] === '}' || text[end - 2] === '}')
    let parsed = closesLine ? tryParse(text.slice(start, end)) : undefined
    if (!parsed) {
      const extent = findValueEnd(text, start, final)
      if (!extent) return 'wait'
      end = extent.end
      parsed = extent.whole ? tryParse(text.slice(start, end)) : undefined
    }
    this.#advance(end)

    if (parsed?.tooDeep) return { line, damage: `The record is nested deeper than ${MAX_NESTING} levels.` }
    if (parsed) return { line, value: parsed.value }
    if (text.slice(start, end).includes(INVALID_BYTES)) {
      return {
        line,
        damage: 'The record holds bytes that are not UTF-8. If the file uses a code page, save it as UTF-8.',
      }
    }
    return { line, damage: 'The record is not valid JSON; it is damaged or cut short.' }
  }

  #readOther(final: boolean): Scanned | 'wait' | undefined {
    const text = this.#text
    const start = this.#position
    const line = this.#line

    ARRAY_OF_OBJECTS.lastIndex = start
    if (this.#arrayLine === undefined && ARRAY_OF_OBJECTS.test(text)) {
      if (!final && !/[{\]]/.test(text[ARRAY_OF_OBJECTS.lastIndex - 1] ?? '')) return 'wait'
      this.#arrayLine = line
      this.sawArray = true
      this.#position++
      return undefined
    }
    if (this.#arrayLine !== undefined && text[start] === ']') {
      this.#arrayLine = undefined
      this.#position++
      return undefined
    }

    const stop = this.#arrayLine === undefined ? /[\r\n]/g : /[\r\n{\]]/g
    stop.lastIndex = start
    const end = stop.exec(text)?.index
    if (end === undefined && !final) return 'wait'
    this.#position = end ?? text.length
    return this.#arrayLine === undefined
      ? { line, prose: true }
      : { line, damage: 'The array holds something that is not a record.' }
  }

  #advance(to: number): void {
    if (to === this.#position) return
    const passed = this.#text.slice(this.#position, to + 1)
    for (const { index } of passed.matchAll(LINE_BREAK)) if (index < to - this.#position) this.#line++
    this.#position = to
  }
}
