import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ScopeError } from '../../shared/errors.ts'
import { parseQuery } from '../../shared/query.ts'
import { sealed, seededBytes } from '../../testing/messages.ts'
import { json, readoutOf } from '../../testing/readouts.ts'
import { surveyFields } from './fields.ts'
import { Matcher } from './matcher.ts'

const MESSAGES = [
  json({ total: 127, city: 'Köln' }, { id: 'big', name: 'paid', timestamp: 10, extras: { headers: { tier: 'gold' } } }),
  json('{"total":5,"city":"K\\u00f6ln","link":"a==b"}', { id: 'small', name: 'paid', timestamp: 20 }),
  { id: 'words', name: 'note', timestamp: 30, clientId: 'till-7', data: 'call (back) later' },
  sealed(seededBytes('absent'), '{"total":900}', undefined, { id: 'shut', name: 'paid', timestamp: 40 }),
].map((wire) => readoutOf(wire))

function search(query, range?) {
  const matcher = new Matcher({ query, range })
  return { ids: MESSAGES.filter((each) => matcher.test(each)).map(({ item }) => item.wire.id), locked: matcher.locked }
}

describe('a search', () => {
  it.each([
    ["name == 'paid' && data.total > `100`", ['big'], 1],
    ["name == 'paid'", ['big', 'small', 'shut'], 0],
    ["headers.tier == 'gold'", ['big'], 0],
    ["data.city != 'Köln'", ['words'], 1],
    ["contains(data, 'back')", ['words'], 1],
    ['!clientId', ['big', 'small', 'shut'], 0],
    ['KÖLN', ['big', 'small'], 1],
    ['(back)', ['words'], 1],
    ['till-7', ['words'], 1],
    ['gold', ['big'], 1],
    ['"a==b"', ['small'], 1],
  ])('%s', (query, ids, locked) => expect(search(query)).toEqual({ ids, locked }))

  it.each(['channel.opened', 'key.rotated', 'c2VjcmV0cw==', 'name', 'a > b'])('%s is text', (query) => {
    expect(parseQuery(query).type).toBe('text')
  })

  it('keeps to a time range, ends included', () => {
    expect(search('paid', { from: 20, to: 30 })).toEqual({ ids: ['small'], locked: 0 })
  })

  it.each([
    ['data.total > 100', 'backticks'],
    ['name == paid', 'no field paid'],
    ["name == 'paid' &&", 'not JMESPath'],
    ['data.id == `9007199254740993`', 'would round'],
  ])('%s is refused with its cause', (query, cause) => expect(() => parseQuery(query)).toThrow(cause))

  it('either runs or is refused clearly, whatever is typed', () => {
    const piece = fc.oneof(
      fc.constantFrom('data', '.', '==', '&&', '`1`', "'a'", '[', ']', '(', '"', 'sum('),
      fc.string(),
    )
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        try {
          search(pieces.join(''))
        } catch (error) {
          expect(error).toBeInstanceOf(ScopeError)
        }
      }),
      { numRuns: 1000 },
    )
  })

  it('finds any quoted text in a payload that holds it', () => {
    fc.assert(
      fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (typed) => {
        const text = typed.replaceAll('"', "'")
        const matcher = new Matcher({ query: `"${text}"` })
        expect(matcher.test(readoutOf({ data: `<${text}>` }))).toBe(true)
        expect(matcher.test(readoutOf(json({ text })))).toBe(true)
      }),
    )
  })
})

it('offers the fields that messages have, and as ids those that come back', () => {
  const sample = [1, 2, 3].map((n) => readoutOf(json({ eventId: n, orderId: 7, 'two words': { paid: true } })))
  expect(surveyFields(sample)).toEqual({
    fields: ['data', 'data."two words"', 'data."two words".paid', 'data.eventId', 'data.orderId', 'headers'],
    likelyIds: ['data.orderId', 'data.eventId'],
  })
})
