import type { Citation } from '../../../shared/agents.ts'

export interface CitedSpan {
  text: string
  cited: boolean
  /** The numbers, from 1, of the citations that end here. */
  ending: number[]
}

/** Cuts a text where citations begin and end. They may overlap, or lie outside it. */
export function citedSpans(text: string, citations: Pick<Citation, 'startOffset' | 'endOffset'>[]): CitedSpan[] {
  const within = (offset: number): number => {
    const index = Math.min(Math.max(Math.trunc(offset) || 0, 0), text.length)
    // Never between the halves of a character.
    return /[\udc00-\udfff]/.test(text[index] ?? '') ? index + 1 : index
  }
  const ranges = citations.map(
    ({ startOffset = 0, endOffset = 0 }) => [within(startOffset), within(endOffset)] as const,
  )
  const cuts = [...new Set([0, text.length, ...ranges.flat()])].sort((one, other) => one - other)
  return cuts.slice(1).map((end, index) => {
    const start = cuts[index] ?? 0
    return {
      text: text.slice(start, end),
      cited: ranges.some(([from, to]) => from <= start && end <= to),
      ending: ranges.flatMap(([from, to], number) => (to === end && from < to ? number + 1 : [])),
    }
  })
}
