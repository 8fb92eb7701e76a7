import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { SerialSeries } from './serials.ts'

const series = new SerialSeries()

it('reads back its own serials, which sort as their positions do', () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(), (a, b) => {
      expect(series.positionOf(series.serialAt(a))).toBe(a)
      expect(series.serialAt(a) < series.serialAt(b)).toBe(a < b)
    }),
  )
})

it('reads no other text', () => {
  fc.assert(
    fc.property(fc.nat(), fc.string({ minLength: 1 }), (position, junk) => {
      const others = [junk, series.serialAt(position) + junk, new SerialSeries().serialAt(position)]
      for (const serial of others) expect(series.positionOf(serial)).toBeUndefined()
    }),
  )
})
