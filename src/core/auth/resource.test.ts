import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { intersectResources, matchesResource } from './resource.ts'

const resource = (qualifiers: string[], segments: string[]) =>
  fc
    .tuple(fc.constantFrom(...qualifiers), fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 3 }))
    .map(([qualifier, parts]) => qualifier + parts.join(':'))

const pattern = resource(['', '', '[*]', '[meta]'], ['a', 'b', '*', '*'])
const name = resource(['', '[meta]'], ['a', 'b'])

it.each([
  ['*', 'a:b:c', true],
  ['*', '[meta]log', false],
  ['[meta]*', '[meta]log', true],
  ['[meta]*', 'log', false],
  ['[*]*', '[filter]a', true],
  ['[*]a', 'a', true],
  ['a:*', 'a:b:c', true],
  ['a:*', 'a', false],
  ['a:*:c', 'a:b:c', true],
  ['a:*:c', 'a:b:b:c', false],
  ['a*', 'ab', false],
  ['a*', 'a*', true],
  ['a', '*', false],
])('%s matching %s is %s', (wanted, actual, expected) => {
  expect(matchesResource(wanted, actual)).toBe(expected)
})

it('intersects two patterns into one that matches exactly what both do', () => {
  fc.assert(
    fc.property(pattern, pattern, fc.array(name, { minLength: 10 }), (a, b, names) => {
      const both = intersectResources(a, b)
      expect(intersectResources(b, a)).toBe(both)
      expect(names.filter((each) => both !== undefined && matchesResource(both, each))).toEqual(
        names.filter((each) => matchesResource(a, each) && matchesResource(b, each)),
      )
    }),
  )
})
