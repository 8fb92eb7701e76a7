import { ScopeError } from '../../shared/errors.ts'
import { MAX_RECORD_BYTES, MAX_WRAPPINGS } from '../../shared/limits.ts'
import { formatBytes } from '../../shared/text.ts'
import { chunksOf, gunzip, isGzip, peek, type Chunks } from './bytes.ts'
import type { Document } from './document.ts'
import { BARE_NAME, readBareText } from './syntaxes/bare-text.ts'
import { debugLog } from './syntaxes/debug-log.ts'
import { HTTP_NAME, HTTP_SIGN, readRequests } from './syntaxes/http-request.ts'
import { JsonScanner } from './syntaxes/json-scanner.ts'
import { isMsgpack, readMsgpackDocuments } from './syntaxes/msgpack.ts'
import { sse } from './syntaxes/sse.ts'
import type { Splitter, Syntax } from './syntaxes/syntax.ts'
import { asUtf8, decodeText, textChunks, withoutColours } from './text.ts'

const json: Syntax = {
  name: 'JSON',
  sign: /^[^\r\n{]*\{(?=\s*(?:["'}]|\w+:))|^\s*\[\s*\]/m,
  splitter: () => new JsonScanner(),
}

/** The one whose sign comes first is taken, and of those on one line, the first here. */
const SYNTAXES: readonly Syntax[] = [sse, debugLog, json]

export const SYNTAX_NAMES = [sse.name, debugLog.name, HTTP_NAME, BARE_NAME]

/** How far into an input its sign is looked for. Bare ciphertext, which has none, must end by then. */
const SNIFF_BYTES = 4 * 1024 * 1024
const MARK_BYTES = 4

function syntaxOf(coloured: string): Syntax | 'http' | undefined {
  const text = withoutColours(coloured)
  const found = [
    { syntax: 'http' as const, at: text.search(HTTP_SIGN) },
    ...SYNTAXES.map((syntax) => ({ syntax, at: text.search(syntax.sign) })),
  ]
  return found.filter(({ at }) => at >= 0).sort((one, other) => one.at - other.at)[0]?.syntax
}

async function readWhole(chunks: Chunks, what: string): Promise<Buffer> {
  const parts: Uint8Array[] = []
  let size = 0
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_RECORD_BYTES)
      throw new ScopeError('unreadable', `${what} may have at most ${formatBytes(MAX_RECORD_BYTES)}.`)
    parts.push(chunk)
  }
  return Buffer.concat(parts)
}

async function* split(splitter: Splitter, head: Uint8Array, chunks: Chunks): AsyncIterable<Document[]> {
  for await (const text of textChunks(head, chunks)) yield splitter.push(text)
  yield splitter.end()
}

/** Only whole lines are judged, since half of one may look like another syntax. A long line is judged by its start. */
function settledText(head: Buffer): string {
  const text = decodeText(head)
  const lastLine = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'))
  return text.length - lastLine > 1024 ? text : text.slice(0, lastLine + 1)
}

/** Takes off compression and the text encoding, tells the syntax, and splits what is left into documents. */
export async function* readDocuments(source: Chunks, wrappings = 0): AsyncIterable<Document[]> {
  if (wrappings > MAX_WRAPPINGS)
    throw new ScopeError('unreadable', `It is wrapped more than ${MAX_WRAPPINGS} times over.`)
  const marked = await peek(source, (head) => head.length >= MARK_BYTES)
  if (marked.head.length === 0) throw new ScopeError('unreadable', 'It is empty.')
  if (isGzip(marked.head)) return yield* readDocuments(gunzip(marked.chunks), wrappings + 1)
  if (isMsgpack(marked.head)) return yield readMsgpackDocuments(await readWhole(marked.chunks, 'A msgpack file'))

  const { head, chunks } = await peek(
    marked.chunks,
    (bytes) => bytes.length >= SNIFF_BYTES || syntaxOf(settledText(bytes)) !== undefined,
  )
  const syntax = syntaxOf(decodeText(head))
  if (syntax && syntax !== 'http') return yield* split(syntax.splitter(), head, chunks)

  const bare = !syntax && head.length < SNIFF_BYTES ? readBareText(decodeText(head)) : []
  const parts = syntax
    ? readRequests(asUtf8(await readWhole(chunks, 'A file of HTTP requests')))
    : bare instanceof Uint8Array
      ? [bare]
      : bare
  if (parts.length === 0) return yield* split(json.splitter(), head, chunks)
  for (const part of parts) {
    if (!(part instanceof Uint8Array)) yield [part]
    else if (part.length > 0) yield* readDocuments(chunksOf(part), wrappings + 1)
  }
}
