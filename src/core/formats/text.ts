import { ScopeError } from '../../shared/errors.ts'
import type { Chunks } from './bytes.ts'

/** Stands for bytes that are not valid in the text's encoding. JSON cannot hold it, so they are never misread. */
export const INVALID_BYTES = '\0'

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

/** By the byte-order mark, or by the zero bytes that UTF-16 puts beside ASCII. */
function encodingOf([first, second, third, fourth]: Uint8Array): Encoding {
  if ((third === 0 && fourth === 0 && (first === 0xff || second === 0)) || (first === 0 && second === 0)) {
    throw new ScopeError('unreadable', 'It is UTF-32 or binary data. Save it as UTF-8.')
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be'
  return 'utf-8'
}

/** A short file, such as a key, as text. */
export const decodeText = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes)

export async function* textChunks(head: Uint8Array, chunks: Chunks): AsyncIterable<string> {
  const encoding = encodingOf(head)
  const lenient = new TextDecoder(encoding)
  // Tells a replacement character that is in the file from one that the lenient decoder made up.
  const strict = new TextDecoder(encoding, { fatal: true })
  for await (const chunk of chunks) {
    const text = lenient.decode(chunk, { stream: true })
    try {
      strict.decode(chunk, { stream: true })
      yield text
    } catch {
      yield text.replaceAll('\ufffd', INVALID_BYTES)
    }
  }
  if (lenient.decode()) yield INVALID_BYTES
}
