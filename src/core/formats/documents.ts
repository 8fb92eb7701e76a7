import { messageOf, ScopeError } from '../../shared/errors.ts'
import { MAX_NESTING, MAX_RECORD_BYTES } from '../../shared/limits.ts'
import { formatBytes } from '../../shared/text.ts'
import { msgpackValues } from '../codec/msgpack.ts'
import { gunzip, isGzip, peek, type Chunks } from './bytes.ts'
import { JsonScanner } from './json-scanner.ts'
import { textChunks } from './text.ts'

/** One object of an input, something that should have been one, or a line of other text. */
export type Document = { line?: number } & (
  { value: unknown } | { damage: string } | { prose: true } | { emptyList: true }
)

const SNIFF_BYTES = 4

/** A msgpack map or array. No UTF-8 text starts with one of the short forms, nor has a zero after the long ones. */
function isMsgpack([first = 0, second = 0]: Uint8Array): boolean {
  return (first >= 0x80 && first <= 0x9f) || (first >= 0xdc && first <= 0xdf && (second < 0x80 || second > 0xbf))
}

async function* msgpackDocuments(chunks: Chunks): AsyncIterable<Document[]> {
  const parts: Uint8Array[] = []
  let size = 0
  for await (const chunk of chunks) {
    size += chunk.length
    if (size > MAX_RECORD_BYTES) {
      throw new ScopeError('unreadable', `A msgpack file may have at most ${formatBytes(MAX_RECORD_BYTES)}.`)
    }
    parts.push(chunk)
  }
  try {
    for (const { value, tooDeep } of msgpackValues(Buffer.concat(parts))) {
      const elements: unknown[] = Array.isArray(value) ? value : [value]
      if (tooDeep) yield [{ damage: `A record is nested deeper than ${MAX_NESTING} levels.` }]
      else yield elements.length === 0 ? [{ emptyList: true }] : elements.map((element) => ({ value: element }))
    }
  } catch (error) {
    yield [{ damage: `The msgpack data is damaged or cut short (${messageOf(error)}).` }]
  }
}

async function* jsonDocuments(head: Uint8Array, chunks: Chunks): AsyncIterable<Document[]> {
  const scanner = new JsonScanner()
  let found = 0
  const counted = (documents: Document[]): Document[] => {
    found += documents.filter((document) => !('prose' in document)).length
    return documents
  }
  for await (const text of textChunks(head, chunks)) yield counted(scanner.push(text))
  yield counted(scanner.end())
  if (found === 0 && scanner.sawArray) yield [{ emptyList: true }]
}

/** Takes off compression and the text encoding, and splits what is left into objects. */
export async function* readDocuments(source: Chunks): AsyncIterable<Document[]> {
  const packed = await peek(source, SNIFF_BYTES)
  const { head, chunks } = isGzip(packed.head) ? await peek(gunzip(packed.chunks), SNIFF_BYTES) : packed
  if (head.length === 0) throw new ScopeError('unreadable', 'It is empty.')
  yield* isMsgpack(head) ? msgpackDocuments(chunks) : jsonDocuments(head, chunks)
}
