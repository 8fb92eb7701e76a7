import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { numbered, stopClock } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { isOriginal } from '../wire/item.ts'
import { newMessage } from '../wire/message.ts'
import { parseHistoryQuery, readHistory } from './history.ts'
import { Log } from './log.ts'
import { Retention } from './retention.ts'

describe('history', () => {
  it('pages through exactly the retained messages of a range, whatever the clock did', () => {
    const clock = stopClock()
    const ttl = 20
    const publish = fc.record({ size: fc.integer({ min: 1, max: 4 }), wait: fc.integer({ min: -2, max: 5 }) })
    const query = fc.record({
      from: fc.nat(40),
      span: fc.nat(40),
      limit: fc.integer({ min: 1, max: 6 }),
      direction: fc.constantFrom('forwards', 'backwards'),
    })
    fc.assert(
      fc.property(fc.array(publish, { maxLength: 30, size: 'max' }), query, (publishes, { from, span, ...rest }) => {
        const start = Date.now() + from
        const log = new Log(new Retention(Infinity), ttl)
        const published = publishes.flatMap(({ size, wait }) => {
          clock.advance(wait)
          return log.append({ id: 'test' }, numbered(size), newMessage).items
        })
        const expected = published
          .slice(log.tail)
          .filter(({ timestamp }) => timestamp >= start && timestamp <= start + span)
        if (rest.direction === 'backwards') expected.reverse()

        let cursor: string | undefined
        do {
          const page = readHistory(log, { ...rest, start, end: start + span, cursor }, isOriginal)
          expect(page.items).toEqual(expected.splice(0, rest.limit))
          expect(page.cursor !== undefined).toBe(expected.length > 0)
          cursor = page.cursor
        } while (cursor)
      }),
    )
  })

  it('meets any params with a query or a refusal', () => {
    const name = fc.constantFrom('start', 'end', 'limit', 'direction', 'from_serial', 'cursor', 'other')
    const value = fc.oneof(fc.string(), fc.integer().map(String), fc.constant('forwards'))
    fc.assert(
      fc.property(fc.dictionary(name, value), (params) => {
        expect(outcomeOf(() => parseHistoryQuery(params))).toBeOneOf(['accepted', 40003])
      }),
    )
  })
})
