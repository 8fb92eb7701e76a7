import { messageOf, ScopeError } from '../../shared/errors.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import { fromBase64, toBase64 } from './base64.ts'
import type { CipherKey } from './cipher-key.ts'
import type { Payload } from './payload.ts'

export interface Encoded {
  data?: string | Uint8Array
  encoding?: string
}

/** A payload as an operator types it: JSON, text, or bytes in base64. */
export function parsePayload(type: 'json' | 'text' | 'binary', text: string): Payload {
  if (type === 'text') return { type, text }
  if (type === 'binary') {
    const bytes = fromBase64(text)
    if (!bytes) throw new ScopeError('invalid', 'A binary payload is written in base64, and this is not valid base64.')
    return { type, bytes }
  }
  try {
    JSON.parse(text)
  } catch (error) {
    throw new ScopeError('invalid', `The payload is not valid JSON: ${messageOf(error)}.`)
  }
  // RSL4a
  if (!/^\s*[[{]/.test(text)) {
    throw new ScopeError('invalid', 'Ably carries JSON objects and arrays only. Send a bare value as text.')
  }
  return { type, text: text.trim() }
}

/** Encodes a payload as an Ably SDK would (RSL4, RSL5). `iv` is for reproducing published vectors. */
export function encode(payload: Payload, format: WireFormat, key?: CipherKey, iv?: Uint8Array): Encoded {
  if (payload.type === 'none') return {}
  const steps = payload.type === 'json' ? ['json'] : []
  let data = payload.type === 'binary' ? payload.bytes : payload.text
  if (key) {
    if (typeof data === 'string') steps.push('utf-8')
    data = key.encrypt(typeof data === 'string' ? Buffer.from(data) : data, iv)
    steps.push(`cipher+${key.algorithm}`)
  }
  const encoded = { data, ...(steps.length > 0 && { encoding: steps.join('/') }) }
  return format === 'json' ? forJson(encoded) : encoded
}

/** The same message for a JSON transport, where bytes travel as base64. */
export function forJson<Message extends { data?: unknown; encoding?: unknown }>(message: Message): Message {
  const { data, encoding } = message
  if (!(data instanceof Uint8Array)) return message
  return { ...message, data: toBase64(data), encoding: encoding ? `${String(encoding)}/base64` : 'base64' }
}
