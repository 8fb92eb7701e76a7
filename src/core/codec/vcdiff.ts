import { decode } from '@ably/vcdiff-decoder'
import { MAX_DELTA_RESULT_BYTES } from '../../shared/limits.ts'

const HEADER_BYTES = 5
const USES_SOURCE = 1

/**
 * Checks the windows of RFC 3284 against the delta's own length and the base's. The decoder does not: given a delta
 * that is cut short, or the wrong base, it returns zeros where bytes are missing.
 */
function assertFramed(delta: Uint8Array, baseLength: number): void {
  let position = HEADER_BYTES
  let resultLength = 0
  function integer(): number {
    for (let value = 0; ;) {
      const byte = delta[position++]
      if (byte === undefined || value > MAX_DELTA_RESULT_BYTES) throw new RangeError('it is cut short')
      value = value * 128 + (byte & 0x7f)
      if (byte < 0x80) return value
    }
  }
  do {
    if (integer() & USES_SOURCE && integer() + integer() > baseLength)
      throw new RangeError('it reaches past the end of its base')
    const end = integer() + position
    resultLength += integer()
    position++
    const sections = integer() + integer() + integer()
    if (position + sections !== end || end > delta.length) throw new RangeError('it is cut short')
    if (resultLength > MAX_DELTA_RESULT_BYTES) throw new RangeError('its result is too large')
    position = end
  } while (position < delta.length)
}

/** Throws for a delta that is damaged, or is not for this base. */
export function applyVcdiff(delta: Uint8Array, base: Uint8Array): Uint8Array {
  assertFramed(delta, base.length)
  return decode(delta, base)
}
