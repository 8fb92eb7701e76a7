import { isAscii } from 'node:buffer'
import { ScopeError } from '../../shared/errors.ts'
import { asBuffer } from '../codec/base64.ts'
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

// oxlint-disable-next-line no-control-regex
const COLOUR = /\u001b\[[\d;]*m/g
// oxlint-disable-next-line no-control-regex
const HALF_A_COLOUR = /\u001b(?:\[[\d;]{0,32})?$/

/** A short file, such as a key, as text. */
export const decodeText = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes)

/** The same bytes if they are not UTF-16, less any byte-order mark, so that binary parts stay as they are. */
export function asUtf8(bytes: Buffer): Buffer {
  if (encodingOf(bytes) !== 'utf-8') return Buffer.from(decodeText(bytes))
  return bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0)
}

export const withoutColours = (text: string): string => (text.includes('\u001b') ? text.replace(COLOUR, '') : text)

/** Without the colours of a terminal, which cannot be part of JSON. */
export async function* textChunks(head: Uint8Array, chunks: Chunks): AsyncIterable<string> {
  const encoding = encodingOf(head)
  const lenient = new TextDecoder(encoding)
  // Tells a replacement character that is in the file from one that the lenient decoder made up.
  const strict = new TextDecoder(encoding, { fatal: true })
  let held = ''
  let settled = false
  for await (const chunk of chunks) {
    // Most files are ASCII, which needs no decoder once one has seen the start and holds no half of a character.
    const plain = settled && isAscii(chunk)
    let text = held + (plain ? asBuffer(chunk).toString('latin1') : lenient.decode(chunk, { stream: true }))
    try {
      if (!plain) strict.decode(chunk, { stream: true })
    } catch {
      text = text.replaceAll('\ufffd', INVALID_BYTES)
    }
    settled = encoding === 'utf-8' && (chunk.at(-1) ?? 0x80) < 0x80
    held = HALF_A_COLOUR.exec(text.slice(-40))?.[0] ?? ''
    yield withoutColours(text.slice(0, text.length - held.length))
  }
  if (lenient.decode()) yield INVALID_BYTES
}
