import { ScopeError } from '../../../shared/errors.ts'
import { MAX_RECORD_BYTES } from '../../../shared/limits.ts'
import { formatBytes } from '../../../shared/text.ts'
import type { Document } from '../document.ts'
import { findValueEnd } from './json-extent.ts'
import { outcomeOf, parseRecord, tryParse } from './json-record.ts'
import type { Splitter } from './syntax.ts'

/** Below this, waiting text is scanned again on every chunk, so a slow pipe is read line by line. */
const EAGER_CHARS = 1024 * 1024
const ARRAY_OF_OBJECTS = /\[\s*(?:[{\]]|$)/y
const SPACE = /[\s\ufeff,]*/y
/** A HAR file is one object, but may be huge, so its entries are read as an array's elements. */
const HAR_START = /\{\s*"log"\s*:\s*\{/y
const HAR_ENTRIES = /(?<!\\)"entries"\s*:\s*\[/g
const OBJECT_AFTER_PREFIX = /\{(?=\s*(?:["']|\w+:|$))/

type Step = Document | 'wait' | undefined

/**
 * Finds the JSON objects in a stream of text: one, one a line, pretty-printed, after a log's prefix, or the elements
 * of an array, which is never held whole. Damage costs only the object it is in.
 */
export class JsonScanner implements Splitter {
  #text = ''
  #position = 0
  #line = 1
  #retryAt = 0
  /** The array being read. */
  #array: { line: number; har: boolean; empty: boolean } | undefined
  #pastHar = false

  push(chunk: string): Document[] {
    if (this.#pastHar) return []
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

  end(): Document[] {
    const found = this.#scan(true)
    const last = found.at(-1)
    if (this.#array && !(last && 'damage' in last)) {
      found.push({
        line: this.#line,
        damage: `The array from line ${this.#array.line} never ends; the file is cut short.`,
      })
    }
    return found
  }

  #scan(final: boolean): Document[] {
    const found: Document[] = []
    const text = this.#text
    while (!this.#pastHar) {
      if (!this.#array) this.#readLines(found)
      SPACE.lastIndex = this.#position
      SPACE.test(text)
      // A carriage return at the very end may be half of a line break.
      if (SPACE.lastIndex === text.length && !final) break
      this.#advance(SPACE.lastIndex)
      if (this.#position === text.length) break
      const next = text[this.#position] === '{' ? this.#readObject(this.#position, final) : this.#readOther(final)
      if (next === 'wait') break
      if (next) found.push(next)
    }
    return found
  }

  /** Most inputs hold an object a line, which the native parser finds far faster than a scan does. */
  #readLines(found: Document[]): void {
    const text = this.#text
    while (text[this.#position] === '\n' && text[this.#position + 1] === '{') {
      const end = text.indexOf('\n', this.#position + 1)
      const line = text.slice(this.#position + 1, end)
      const parsed = end > 0 && line.endsWith('}') && !line.includes('\r') ? tryParse(line) : undefined
      if (!parsed || parsed.tooDeep) return
      found.push({ line: ++this.#line, logged: false, value: parsed.value })
      this.#position = end
    }
  }

  #readObject(start: number, final: boolean): Step {
    const text = this.#text
    const line = this.#line
    HAR_START.lastIndex = start
    HAR_ENTRIES.lastIndex = start
    if (!this.#array && HAR_START.test(text) && HAR_ENTRIES.test(text))
      return this.#enterArray(HAR_ENTRIES.lastIndex, true)

    let end = this.#array ? -1 : text.indexOf('\n', start)
    let parsed =
      end > 0 && (text[end - 1] === '}' || text[end - 2] === '}') ? tryParse(text.slice(start, end)) : undefined
    if (!parsed) {
      const extent = findValueEnd(text, start, final)
      if (!extent) return 'wait'
      end = extent.end
      parsed = extent.whole ? parseRecord(text.slice(start, end)) : undefined
    }
    const logged = start > this.#position
    this.#advance(end)
    if (this.#array) this.#array.empty = false
    return { line, logged, ...outcomeOf(parsed, text.slice(start, end)) }
  }

  #readOther(final: boolean): Step {
    const text = this.#text
    const start = this.#position
    const line = this.#line

    ARRAY_OF_OBJECTS.lastIndex = start
    if (!this.#array && ARRAY_OF_OBJECTS.test(text)) {
      return !final && !/[{\]]/.test(text[ARRAY_OF_OBJECTS.lastIndex - 1] ?? '')
        ? 'wait'
        : this.#enterArray(start + 1, false)
    }
    if (this.#array && text[start] === ']') {
      const { har, empty } = this.#array
      this.#array = undefined
      this.#pastHar = har
      this.#position++
      return empty ? { items: [], form: 'an empty list' } : undefined
    }

    const stop = this.#array ? /[\r\n{\]]/g : /[\r\n]/g
    stop.lastIndex = start
    const end = stop.exec(text)?.index ?? (final ? text.length : undefined)
    if (end === undefined) return 'wait'
    const prose = text.slice(start, end)
    // What is left of a record that lost its beginning has a quote before its first brace; a log's prefix has none.
    const object = this.#array ? null : OBJECT_AFTER_PREFIX.exec(prose)
    if (object && !/["}]/.test(prose.slice(0, object.index))) return this.#readObject(start + object.index, final)
    this.#position = end
    return this.#array ? { line, damage: 'The array holds something that is not a record.' } : { line, prose }
  }

  #enterArray(position: number, har: boolean): undefined {
    this.#array = { line: this.#line, har, empty: true }
    this.#advance(position)
  }

  #advance(to: number): void {
    const text = this.#text
    const passed = text.slice(this.#position, to)
    for (let at = passed.indexOf('\n'); at >= 0; at = passed.indexOf('\n', at + 1)) this.#line++
    for (let at = passed.indexOf('\r'); at >= 0; at = passed.indexOf('\r', at + 1))
      if (text[this.#position + at + 1] !== '\n') this.#line++
    this.#position = to
  }
}

/** The JSON in a text that is itself a field of something else, such as a queue message's body. */
export function documentsIn(text: string): Document[] {
  const scanner = new JsonScanner()
  return [...scanner.push(text), ...scanner.end()]
}
