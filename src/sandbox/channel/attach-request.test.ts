import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Action, Flag } from '../../shared/protocol.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { parseAddress } from './address.ts'
import { parseAttachRequest } from './attach-request.ts'

const parse = (params: Record<string, string>, flags?: number) =>
  parseAttachRequest(
    { action: Action.ATTACH, channel: 'orders', channelSerial: undefined, flags, params },
    parseAddress('orders'),
  )

describe('parseAttachRequest', () => {
  it('reads any count, and any number of seconds or minutes', () => {
    fc.assert(
      fc.property(fc.nat(), fc.nat(), (amount, limit) => {
        expect(parse({ rewind: `${amount}` }).rewind).toEqual({ count: amount, period: Infinity })
        expect(parse({ rewind: `${amount}s` }).rewind).toEqual({ count: Infinity, period: amount * 1000 })
        const limited = parse({ rewind: `${amount}m`, rewindLimit: `${limit}` })
        expect(limited.rewind).toEqual({ count: limit, period: amount * 60_000 })
      }),
    )
  })

  it('refuses a value with a stray character anywhere', () => {
    const valid = fc.constantFrom(['rewind', '10'], ['rewind', '5s'], ['rewindLimit', '3'], ['modes', 'publish'])
    fc.assert(
      fc.property(valid, fc.nat(7), fc.constantFrom(...' -.+hx\n'), ([name, value], at, stray) => {
        expect(outcomeOf(() => parse({ [name]: value.slice(0, at) + stray + value.slice(at) }))).toBe(40003)
      }),
    )
  })

  it('grants the modes asked for by flag or by name, and no other flag', () => {
    const modes = fc.subarray(['PUBLISH', 'SUBSCRIBE', 'ANNOTATION_SUBSCRIBE', 'OBJECT_PUBLISH'] as const, {
      minLength: 1,
    })
    fc.assert(
      fc.property(modes, fc.nat(0xffff), (names, otherFlags) => {
        const flags = names.reduce((sum, name) => sum + Flag[name], 0)
        expect(parse({}, flags | otherFlags).modes).toBe(flags)
        expect(parse({ modes: names.join(',').toLowerCase() }).modes).toBe(flags)
      }),
    )
  })
})
