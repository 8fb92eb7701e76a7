import { itemOfDelivery } from '../shapes/delivery.ts'
import type { Document } from '../document.ts'

export const HTTP_NAME = 'saved HTTP requests'

export const HTTP_SIGN = /^(?:[<>] )?(?:POST \S+ HTTP\/[\d.]+\s*$|x-ably-(?:envelope|message)-[\w-]+:)/im

const REQUEST_LINE = /^(?:[<>] )?POST \S+ HTTP\/[\d.]+[ \t\r]*$/gm
const HEADER = /^(?:[<>] )?([\w-]+):[ \t]*(.*?)\s*$/
/** After a blank line, only these are taken for more headers rather than for the body. */
const USUAL_HEADER = /^(?:[<>] )?(?:x-[\w-]+|content-[\w-]+|host|user-agent|accept[\w-]*|connection):/i

interface Request {
  headers: Map<string, string>
  body: Buffer
}

/** `text` is Latin-1, so that it holds a binary body byte for byte. */
function parseRequest(text: string): Request {
  const headers = new Map<string, string>()
  const lines = /([^\r\n]*)(?:\r\n|\n|\r|$)/g
  let bodyStart: number | undefined
  for (let match = lines.exec(text); match && match.index < text.length; match = lines.exec(text)) {
    const content = match[1] ?? ''
    if (/^[<>]?\s*$/.test(content)) {
      if (headers.size > 0) bodyStart ??= lines.lastIndex
      continue
    }
    const [, name, value = ''] = HEADER.exec(content) ?? []
    if (headers.size > 0 && (!name || (bodyStart !== undefined && !USUAL_HEADER.test(content)))) {
      bodyStart ??= match.index
      break
    }
    if (name) headers.set(name.toLowerCase(), Buffer.from(value, 'latin1').toString())
    bodyStart = undefined
  }
  return { headers, body: Buffer.from(bodyOf(text.slice(bodyStart ?? text.length), headers), 'latin1') }
}

/** Editors add line breaks around a body and change those within it, so the stated length counts only if it fits. */
function bodyOf(rest: string, headers: Map<string, string>): string {
  const stated = Number(headers.get('content-length'))
  const unpadded = rest.replace(/^(?:[ \t]*[\r\n]+)+/, '')
  const fits = [unpadded, rest].find((text) => stated <= text.length && /^\s*$/.test(text.slice(stated)))
  if (fits !== undefined) return fits.slice(0, stated)
  // Ciphertext may end in the byte of a line break.
  return headers.get('content-type')?.includes('octet-stream') && rest.length % 16 === 0
    ? rest
    : unpadded.replace(/(?:[ \t]*[\r\n]+)+$/, '')
}

/** A non-enveloped delivery as a message. Any other request gives its body, to be read like a file. */
export function readRequests(bytes: Buffer): (Document | Uint8Array)[] {
  const text = bytes.toString('latin1')
  const starts = [0, ...[...text.matchAll(REQUEST_LINE)].map(({ index }) => index).slice(1)]
  let line = 1
  return starts.map((start, index) => {
    const part = text.slice(start, starts[index + 1])
    const { headers, body } = parseRequest(part)
    const item = itemOfDelivery(headers, body)
    const result = item ? { line, form: HTTP_NAME, items: [item] } : body
    line += part.split('\n').length - 1
    return result
  })
}
