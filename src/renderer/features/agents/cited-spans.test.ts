import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { citedSpans } from './cited-spans.ts'

it('marks overlapping citations and numbers their ends', () => {
  expect(
    citedSpans('abcdef', [
      { startOffset: 1, endOffset: 3 },
      { startOffset: 2, endOffset: 99 },
    ]),
  ).toEqual([
    { text: 'a', cited: false, ending: [] },
    { text: 'b', cited: true, ending: [] },
    { text: 'c', cited: true, ending: [1] },
    { text: 'def', cited: true, ending: [2] },
  ])
})

it('keeps the text whole and splits no character, whatever the offsets', () => {
  const offset = fc.oneof(fc.integer({ min: -3, max: 30 }), fc.double())
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      fc.array(fc.record({ startOffset: offset, endOffset: offset })),
      (text, citations) => {
        const spans = citedSpans(text, citations).map((span) => span.text)
        expect(spans.join('')).toBe(text)
        expect(spans.every((span) => span.isWellFormed())).toBe(true)
      },
    ),
  )
})
