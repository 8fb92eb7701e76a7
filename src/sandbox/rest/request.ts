import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import type { WireFormat } from '../../shared/protocol.ts'
import type { Credentials } from '../auth/authenticate.ts'
import { Refusal } from '../errors.ts'
import { decode } from '../wire/codec.ts'

export const CONTENT_TYPES = { json: 'application/json', msgpack: 'application/x-msgpack' } as const

const fromBase64 = (text: string) => Buffer.from(text, 'base64').toString()

/** SDKs send a token in base64, and other clients may send it as it is. Every token has a dot, and base64 none. */
const unwrapToken = (text: string) => (text.includes('.') ? text : fromBase64(text))

/** The format that a `Content-Type` or `Accept` header names (RSC8). */
export function formatOf(header: string | undefined): WireFormat {
  return header?.includes(CONTENT_TYPES.msgpack) ? 'msgpack' : 'json'
}

/** RSA11, RSA3b, RSA7e2 */
export function readCredentials(headers: IncomingHttpHeaders): Credentials {
  const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(headers.authorization ?? '') ?? []
  const clientId = headers['x-ably-clientid']
  return {
    key: scheme.toLowerCase() === 'basic' ? fromBase64(value) : undefined,
    token: scheme.toLowerCase() === 'bearer' ? unwrapToken(value) : undefined,
    clientId: typeof clientId === 'string' ? fromBase64(clientId) : undefined,
  }
}

export async function readBody(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const chunks: Buffer[] = []
  let size = 0
  // An oversized body is read to its end, unkept: leaving the loop would destroy the socket, and the reply with it.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= maxBytes) chunks.push(chunk)
  }
  if (size > maxBytes) throw new Refusal('tooLarge', `The request body is ${size} bytes, and the limit is ${maxBytes}`)
  return decode(Buffer.concat(chunks), formatOf(request.headers['content-type']), 'invalidBody')
}
