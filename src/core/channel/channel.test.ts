import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { filteredName, parseChannelName } from '../../shared/channel-name.ts'
import { ScopeError } from '../../shared/errors.ts'
import { filterProblem } from '../../shared/filter.ts'
import { parseHeader } from '../../shared/receipts.ts'
import { parseToken } from '../auth/token-text.ts'
import { decode } from '../codec/decode.ts'
import { expandDelta } from '../codec/delta.ts'
import { Keyring } from '../codec/keyring.ts'
import { fold, startFold } from './fold.ts'
import { PresenceSet } from './presence-set.ts'

describe('fold', () => {
  const item = (action, version, data, more = {}) => ({
    kind: 'message',
    wire: { action, serial: '0', version: { serial: version }, data, ...more },
  })
  const folded = (first, ...rest) =>
    rest.reduce(
      (current, next) => fold(current, next, decode(next, new Keyring())),
      startFold(first, decode(first, new Keyring())),
    )

  it('passes over a repeated or late version', () => {
    const result = folded(
      item(0, '0', 'a'),
      item(5, '2', 'b'),
      item(5, '2', 'b'),
      item(1, '1', 'stale'),
      item(5, '3', 'c'),
    )
    expect([result.decoded.payload.text, result.versions]).toEqual(['abc', 3])
  })

  it('never hides a fragment that it cannot read', () => {
    const locked = item(5, '1', 'A'.repeat(43) + '=', { encoding: 'utf-8/cipher+aes-256-cbc/base64' })
    expect(folded(item(0, '0', 'a'), locked, item(5, '2', 'c')).decoded.error.code).toBe('no-key')
    expect(folded(item(0, '0', 'a'), locked, item(1, '2', 'whole')).decoded.payload.text).toBe('whole')
  })
})

describe('PresenceSet', () => {
  const event = (action, clientId, serial) => ({
    kind: 'presence',
    wire: { action, clientId, connectionId: 'c', id: `c:${serial}:0`, timestamp: serial },
  })
  const names = (set) => set.members.map(({ clientId }) => clientId)

  it('drops members that a sync does not name, and keeps a leave that overtakes it', () => {
    const set = new PresenceSet()
    for (const name of ['stays', 'vanishes', 'leaves']) set.item(event(2, name, 1))
    set.frame({ action: 11, flags: 1 }, 0)
    set.frame({ action: 16, channelSerial: 's:next' }, 1)
    set.item(event(1, 'stays', 1))
    set.item(event(3, 'leaves', 10))
    expect(set.syncing).toBe(true)
    set.frame({ action: 16, channelSerial: 's:' }, 1)
    set.item(event(1, 'leaves', 9))
    expect([names(set), set.syncing]).toEqual([['stays'], false])
    set.frame({ action: 11, flags: 0 }, 0)
    expect(names(set)).toEqual([])
  })
})

describe('a delta', () => {
  // Copies the base's five bytes, then adds "!".
  const delta = Buffer.from([0xd6, 0xc3, 0xc4, 0, 0, 1, 5, 0, 9, 6, 0, 1, 2, 1, 0x21, 21, 2, 0])
  const wire = (data, from = 'a') => ({ data, encoding: 'utf-8/vcdiff', extras: { delta: { from } } })
  const base = { wire: { id: 'a', data: 'hello' } }

  it('expands on its base, and says which base it lacks', () => {
    expect(Buffer.from(expandDelta(wire(delta), base)).toString()).toBe('hello!')
    expect(expandDelta(wire(delta, 'other'), base)).toMatchObject({
      code: 'missing-base',
      message: expect.stringContaining('`other`'),
    })
    expect(expandDelta(wire(delta), { wire: { id: 'a', data: 'hi' } })).toMatchObject({ code: 'damaged' })
  })

  it('is damaged when cut anywhere, and never throws when mangled', () => {
    for (let length = 0; length < delta.length; length++)
      expect(expandDelta(wire(delta.subarray(0, length)), base).code).toBe('damaged')
    fc.assert(
      fc.property(fc.nat(delta.length - 1), fc.nat(255), (at, byte) => {
        const result = expandDelta(wire(Buffer.from(delta).fill(byte, at, at + 1)), base)
        expect(result instanceof Uint8Array || result.code === 'damaged').toBe(true)
      }),
    )
  })
})

it('a filtered name gives back its channel and filter', () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^[a-z][a-z:\]]*$/),
      fc.string({ unit: 'grapheme', minLength: 1 }),
      (base, filter) => {
        expect(parseChannelName(filteredName(base, filter))).toEqual({ base, filter })
      },
    ),
  )
})

it('filters, headers and tokens are judged without throwing anything but our error', () => {
  expect(filterProblem("contains(name, 'a') && headers.a.b[0] == `1`")).toBeUndefined()
  expect(filterProblem('length(data) > `1`')).toContain('not data')
  expect(['n=1.5', 'n: 1.50', 'n=true', 'n="5"', 'n=a=b'].map((text) => parseHeader(text).value)).toEqual([
    1.5,
    '1.50',
    true,
    '5',
    'a=b',
  ])
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json()), (text) => {
      filterProblem(text)
      parseHeader(`n=${text}`)
      try {
        expect(parseToken(text).token).toContain('.')
      } catch (error) {
        expect(error).toBeInstanceOf(ScopeError)
      }
    }),
  )
})
