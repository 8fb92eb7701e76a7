import type { PayloadView } from '../../shared/records.ts'
import { toBase64 } from './base64.ts'

/** JSON stays text from the wire to the screen, so that no number is rounded on the way. */
export type Payload = { type: 'json' | 'text'; text: string } | { type: 'binary'; bytes: Uint8Array } | { type: 'none' }

/** A wire message's `data`, before any step is undone. */
export function payloadOf(data: unknown): Payload {
  if (data === undefined || data === null) return { type: 'none' }
  if (typeof data === 'string') return { type: 'text', text: data }
  if (data instanceof Uint8Array) return { type: 'binary', bytes: data }
  return { type: 'json', text: JSON.stringify(data) }
}

export function sizeOf(payload: Payload): number {
  if (payload.type === 'none') return 0
  return payload.type === 'binary' ? payload.bytes.length : Buffer.byteLength(payload.text)
}

/** The payload's text, or base64 for bytes. */
export function textOf(payload: Payload): string {
  if (payload.type === 'none') return ''
  return payload.type === 'binary' ? toBase64(payload.bytes) : payload.text
}

export const viewOf = (payload: Payload): PayloadView => ({
  type: payload.type,
  text: textOf(payload),
  size: sizeOf(payload),
})
