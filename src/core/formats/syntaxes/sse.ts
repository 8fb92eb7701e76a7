import type { Document } from '../document.ts'
import { itemOfEvent } from '../shapes/event-stream.ts'
import { outcomeOf, parseRecord, tryParse } from './json-record.ts'
import { assertRecordFits, byLine, type LineReader, type Syntax } from './syntax.ts'

const NAME = 'server-sent events'
const FIELD = /^(id|event|data|retry|):\s?(.*)$/s

class EventReader implements LineReader {
  #event = 'message'
  #data: { text: string; line: number } | undefined

  line(text: string, number: number): Document[] {
    const [, field, value = ''] = FIELD.exec(text) ?? []
    if (field === '') return []
    if (field === undefined) {
      // JSON that was laid out over lines goes on, blank ones included, until it is whole.
      if (!this.#unfinished()) return this.end()
      this.#add(text, number)
      return []
    }
    const continues = field === 'data' && this.#unfinished() && !(value.startsWith('{') && tryParse(value))
    const ended = continues || (field === 'data' && !this.#data?.text.startsWith('{')) ? [] : this.end()
    if (field === 'event') this.#event = value.trim()
    if (field === 'data') this.#add(value, number)
    return ended
  }

  end(): Document[] {
    if (!this.#data) return []
    const { text, line } = this.#data
    const event = this.#event
    this.#data = undefined
    this.#event = 'message'
    const data = text.startsWith('{') ? outcomeOf(parseRecord(text), text) : { value: text }
    if ('damage' in data) return [{ line, ...data }]
    const result = itemOfEvent(event, data.value)
    return [
      typeof result === 'string'
        ? { line, form: NAME, items: [], note: result }
        : { line, form: NAME, items: result ? [result] : [] },
    ]
  }

  #add(text: string, line: number): void {
    this.#data = this.#data ? { ...this.#data, text: `${this.#data.text}\n${text}` } : { text, line }
    assertRecordFits(this.#data.text.length, this.#data.line)
  }

  #unfinished(): boolean {
    const text = this.#data?.text ?? ''
    return text.startsWith('{') && !(text.trimEnd().endsWith('}') && parseRecord(text))
  }
}

export const sse: Syntax = {
  name: NAME,
  sign: /^(?:event: ?(?:message|presence|error|heartbeat)\s*$|data: ?\{|:keepalive)/m,
  splitter: () => byLine(new EventReader()),
}
