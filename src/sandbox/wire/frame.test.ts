import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Action } from '../../shared/protocol.ts'
import { FORMATS } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { encode } from './codec.ts'
import { parseFrame } from './frame.ts'

describe.each(FORMATS)('parseFrame, of %s', (format) => {
  it('meets any bytes, or any values in the fields, with a frame or a protocol error', () => {
    const field = fc.oneof(fc.string(), fc.nat(), fc.jsonValue({ maxDepth: 2 }))
    const fields = { action: fc.nat(25), channel: field, msgSerial: field, flags: field, params: field, id: field }
    const frame = fc.record(fields, { requiredKeys: ['action'] }).map((value) => encode(value, format))
    fc.assert(
      fc.property(fc.oneof(frame, fc.uint8Array()), (bytes) => {
        expect(outcomeOf(() => parseFrame(Buffer.from(bytes), format))).toBeOneOf(['accepted', 80013])
      }),
    )
  })

  it('takes null for absent, and ignores fields that it does not know', () => {
    const bytes = encode(
      { action: Action.ATTACH, channel: 'a', channelSerial: null, params: { rewind: 1 }, x: 1 },
      format,
    )
    expect(parseFrame(bytes, format)).toEqual({ action: Action.ATTACH, channel: 'a', params: { rewind: '1' } })
  })
})
