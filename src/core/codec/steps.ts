import { isUtf8 } from 'node:buffer'
import type { DecodeError } from '../../shared/records.ts'
import { asBuffer, fromBase64 } from './base64.ts'
import type { Expansion } from './item.ts'
import type { Payload } from './payload.ts'

type StepResult = Payload | DecodeError

export const damaged = (why: string): DecodeError => ({ code: 'damaged', message: `The message is damaged: ${why}.` })

function asText(payload: Payload): string | undefined {
  if (payload.type === 'none') return undefined
  if (payload.type !== 'binary') return payload.text
  return isUtf8(payload.bytes) ? asBuffer(payload.bytes).toString() : undefined
}

/** Ciphertexts that were appended to each other as text, so that each still has its padding. */
function fromJoinedBase64(text: string): Buffer | undefined {
  const parts = text.split(/(?<==)(?=[^=])/).map(fromBase64)
  return parts.every((part): part is Buffer => part !== undefined && part.length % 16 === 0)
    ? Buffer.concat(parts)
    : undefined
}

function undoBase64(payload: Payload): StepResult {
  const text = asText(payload)
  const bytes = text === undefined ? undefined : (fromBase64(text) ?? fromJoinedBase64(text))
  return bytes ? { type: 'binary', bytes } : damaged('its data is not valid base64')
}

function undoUtf8(payload: Payload): StepResult {
  const text = asText(payload)
  return text === undefined ? damaged('its data is marked utf-8 but is not valid UTF-8') : { type: 'text', text }
}

function undoJson(payload: Payload): StepResult {
  const text = asText(payload) ?? ''
  try {
    JSON.parse(text)
    return { type: 'json', text }
  } catch {
    // The parser's own message quotes the text, which may have been decrypted.
    return damaged('its data is marked json but is not valid JSON')
  }
}

const STEPS = new Map<string, (payload: Payload) => StepResult>([
  ['base64', undoBase64],
  ['utf-8', undoUtf8],
  ['json', undoJson],
])

/** Undoes a step that needs no key (RSL6a). */
export function undoStep(step: string, payload: Payload): StepResult {
  const undo = STEPS.get(step)
  if (undo) return undo(payload)
  return { code: 'unknown-step', message: `The encoding has a step, \`${step}\`, that Ably's SDKs do not define.` }
}

/** A delta needs the messages before it, so whoever has those expands it; see `delta.ts`. */
export function undoDelta(expanded: Expansion | undefined): StepResult {
  if (expanded instanceof Uint8Array) return { type: 'binary', bytes: expanded }
  return (
    expanded ?? {
      code: 'missing-base',
      message: 'This message is a delta, and the message that it changes is not here.',
    }
  )
}
