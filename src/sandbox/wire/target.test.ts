import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { parseTarget } from './target.ts'

it('splits any path from any params', () => {
  const text = fc.string({ unit: 'grapheme' })
  fc.assert(
    fc.property(text, fc.dictionary(text, text), (segment, params) => {
      const path = `/channels/${encodeURIComponent(segment)}`
      expect(parseTarget(path)).toEqual({ path, params: {} })
      expect(parseTarget(`${path}?${new URLSearchParams(params)}`)).toEqual({ path, params })
    }),
  )
})
