import type { ReadProblem } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { DeltaChains } from '../codec/delta.ts'
import type { Item } from '../codec/item.ts'
import { isObject } from '../codec/json.ts'
import type { Chunks } from './bytes.ts'
import { readDocuments, type Document } from './documents.ts'
import { removeConnectionKey } from './redact.ts'
import { SHAPES } from './shapes/index.ts'

export interface ReadBatch {
  items: Item[]
  problems: ReadProblem[]
  /** The forms met so far. */
  forms: ReadonlySet<string>
}

/** An input that gives this many problems, or lines of other text, before any record is not one of ours. */
const PATIENCE = 1000

function refusal(firstProblem: ReadProblem | undefined): ScopeError {
  const tried = SHAPES.map((shape) => shape.name).join(', ')
  const where = firstProblem?.line === undefined ? '' : `Line ${firstProblem.line}: `
  const cause = firstProblem ? ` ${where}${firstProblem.message}` : ''
  return new ScopeError(
    'unreadable',
    `It holds no Ably messages.${cause} Tried, as JSON, JSON Lines and msgpack: ${tried}.`,
  )
}

/** Turns documents into items, keeping what it must remember between chunks. */
class Interpreter {
  readonly forms = new Set<string>()
  readonly #deltas = new DeltaChains()
  #items: Item[] = []
  #problems: ReadProblem[] = []
  #misses = 0

  get recognised(): boolean {
    return this.forms.size > 0
  }

  take(document: Document): void {
    const problem = this.#read(document)
    if (problem) this.#problems.push({ ...(document.line && { line: document.line }), message: problem })
    if (!this.recognised && ++this.#misses > PATIENCE) throw this.refusal()
  }

  #read(document: Document): string | undefined {
    if ('damage' in document) return document.damage
    // Text above the first record is a title or a shell prompt. Text after it may be what is left of a record.
    if ('prose' in document) return this.recognised ? 'The line is not a JSON record.' : undefined
    if ('emptyList' in document) return void this.forms.add('an empty list')
    if (!isObject(document.value)) return 'The value is not a record.'
    for (const shape of SHAPES) {
      const items = shape.read(document.value)
      if (!items) continue
      this.forms.add(shape.name)
      for (const item of items) {
        removeConnectionKey(item.wire)
        this.#deltas.expand(item)
        this.#items.push(item)
      }
      return undefined
    }
    return 'The object is not an Ably message: it has no `data` field and no envelope.'
  }

  refusal(): ScopeError {
    return refusal(this.#problems[0])
  }

  drain(): ReadBatch {
    const batch = { items: this.#items, problems: this.#problems, forms: this.forms }
    this.#items = []
    this.#problems = []
    return batch
  }
}

/**
 * Reads messages from any known form, told by content, in the input's order. A damaged part is reported and the
 * rest is read. Throws only a `ScopeError`, whose message speaks of the input as "it".
 */
export async function* readItems(source: Chunks): AsyncIterable<ReadBatch> {
  const interpreter = new Interpreter()
  for await (const documents of readDocuments(source)) {
    for (const document of documents) interpreter.take(document)
    if (interpreter.recognised) yield interpreter.drain()
  }
  if (!interpreter.recognised) throw interpreter.refusal()
}
