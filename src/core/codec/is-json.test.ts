import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { isJson } from './is-json.ts'

function parses(text) {
  try {
    return JSON.parse(text) !== undefined
  } catch {
    return false
  }
}

const piece = fc.constantFrom(...'{}[],:"\\-+.019eEu/ \n\0é', '"a"', '"a":', 'true', 'null', '\\u00e9', '')

it('agrees with the parser on any run of tokens', () => {
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
      expect(isJson(pieces.join(''))).toBe(parses(pieces.join('')))
    }),
    { numRuns: 20_000 },
  )
})

it('agrees with the parser on JSON with a change at any place', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 6 }), piece, fc.nat(1), (json, added, removed) => {
      const texts = Array.from(
        { length: json.length + 1 },
        (_, at) => json.slice(0, at) + added + json.slice(at + removed),
      )
      expect(texts.filter((text) => isJson(text) !== parses(text))).toEqual([])
    }),
    { numRuns: 1000 },
  )
})
