import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { Matcher } from '../../../core/query/matcher.ts'
import { json, readoutOf } from '../../../testing/readouts.ts'
import { expressionOf, filterFor, pointerOf } from './field-path.ts'

it('makes a filter that finds its own message and not another, whatever the names and the value', () => {
  const name = fc.string().filter((text) => text !== '' && !(text in {}))
  fc.assert(
    fc.property(name, fc.oneof(fc.string(), fc.integer(), fc.boolean()), (field, value) => {
      const matcher = new Matcher({ query: filterFor(expressionOf(['data', field, 0]), JSON.stringify(value)) })
      expect([value, `${value}!`].map((each) => matcher.test(readoutOf(json({ [field]: [each] }))))).toEqual([
        true,
        false,
      ])
    }),
  )
})

it('spells a pointer', () => {
  expect(pointerOf(['a/b', 0, '~'])).toBe('/a~1b/0/~0')
})
