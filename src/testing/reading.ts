import { gzipSync } from 'node:zlib'
import { readItems } from '../core/formats/read.ts'

/** Reads an input that arrives `size` bytes at a time. */
export async function read(input: string | Uint8Array, size = 65_536) {
  const bytes = Buffer.from(input)
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size)
  }
  const result = { items: [], events: [], problems: [], forms: [], notes: [] }
  for await (const { items, events, problems, forms, notes } of readItems(chunks())) {
    result.items.push(...items)
    result.problems.push(...problems)
    result.events.push(...events)
    result.forms = [...forms]
    result.notes = [...notes]
  }
  return { ...result, wires: result.items.map((item) => item.wire) }
}

/** The ways in which people, Windows and shells save a text. */
export const SAVED = {
  clean: (text) => text,
  BOM: (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  CRLF: (text) => `${text.replaceAll('\n', '\r\n')}\r\n`,
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n\n${text.replaceAll('\n', '\n \n')}\n\n`,
  'a prompt above': (text) => `[ops@jump ~]$ cat history.json\n${text}`,
  gzip: (text) => gzipSync(text),
}
