import { messageOf } from '../../../shared/errors.ts'
import { MAX_NESTING } from '../../../shared/limits.ts'
import { msgpackValues } from '../../codec/msgpack.ts'
import type { Document } from '../document.ts'

/** A msgpack map or array. No UTF-8 text starts with one of the short forms, nor has a zero after the long ones. */
export function isMsgpack([first = 0, second = 0]: Uint8Array): boolean {
  return (first >= 0x80 && first <= 0x9f) || (first >= 0xdc && first <= 0xdf && (second < 0x80 || second > 0xbf))
}

export function readMsgpackDocuments(bytes: Uint8Array): Document[] {
  const documents: Document[] = []
  try {
    for (const { value, tooDeep } of msgpackValues(bytes)) {
      const elements: unknown[] = Array.isArray(value) ? value : [value]
      if (tooDeep) documents.push({ damage: `A record is nested deeper than ${MAX_NESTING} levels.` })
      else if (elements.length === 0) documents.push({ items: [], form: 'an empty list' })
      else for (const element of elements) documents.push({ value: element })
    }
  } catch (error) {
    documents.push({ damage: `The msgpack data is damaged or cut short (${messageOf(error)}).` })
  }
  return documents
}
