import type { ReadProblem } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Item } from '../codec/item.ts'
import type { Chunks } from './bytes.ts'
import { readDocuments, SYNTAX_NAMES } from './documents.ts'
import { Interpreter, itemsAmong, type ReadEvent } from './interpreter.ts'
import { SHAPES } from './shapes/index.ts'

export interface ReadBatch {
  events: ReadEvent[]
  /** The items among `events`. */
  items: Item[]
  problems: ReadProblem[]
  /** The forms met so far, and what there is to say of them. */
  forms: ReadonlySet<string>
  notes: ReadonlySet<string>
}

/** An input with this many lines or objects before any record is not one of ours. */
const PATIENCE = 100_000

function refusal(firstProblem: ReadProblem | undefined): ScopeError {
  const tried = [...SHAPES.map((shape) => shape.name).reverse(), ...SYNTAX_NAMES].join(', ')
  const where = firstProblem?.line === undefined ? '' : `Line ${firstProblem.line}: `
  const cause = firstProblem ? ` ${where}${firstProblem.message}` : ''
  return new ScopeError('unreadable', `It holds no Ably messages.${cause} Tried: ${tried}.`)
}

/**
 * Reads messages from any known form, told by content, in the input's order. A damaged part is reported and the
 * rest is read. Throws only a `ScopeError`, whose message speaks of the input as "it".
 */
export async function* readItems(source: Chunks): AsyncIterable<ReadBatch> {
  const interpreter = new Interpreter()
  const { forms, notes } = interpreter
  const drain = (): ReadBatch => {
    const events = interpreter.events.splice(0)
    return {
      events,
      items: itemsAmong(events),
      problems: interpreter.problems.splice(0),
      forms,
      notes,
    }
  }
  let seen = 0
  try {
    for await (const documents of readDocuments(source)) {
      for (const document of documents) interpreter.take(document)
      if (forms.size > 0) yield drain()
      else if ((seen += documents.length) > PATIENCE) break
    }
  } catch (error) {
    // What came before the break in an archive has been read, and stands.
    if (!(error instanceof ScopeError) || forms.size === 0) throw error
    interpreter.problems.push({ message: `${error.message} The rest was not read.` })
    yield drain()
  }
  if (forms.size === 0) throw refusal(interpreter.problems[0])
}
