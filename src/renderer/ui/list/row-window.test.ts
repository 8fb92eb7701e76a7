import { expect, it } from 'vitest'
import { geometryOf } from './geometry.ts'
import { RowWindow } from './row-window.ts'

function source(total: number) {
  const state = { total, calls: [] }
  const window = new RowWindow(async (wanted, count) => {
    state.calls.push([wanted, count])
    const from = wanted === 'end' ? Math.max(0, state.total - count) : wanted
    return {
      total: state.total,
      from,
      rows: Array.from({ length: Math.min(count, state.total - from) }, (_, n) => from + n),
    }
  })
  return { state, window, page: () => window.getState().page }
}

it('holds only the rows around those in sight, and asks only for the total as the rest grows', async () => {
  const { state, window, page } = source(1_000_000)
  window.look({ from: 500_000, count: 20 })
  await expect.poll(page).toMatchObject({ from: 499_970, rows: { length: 80 } })
  window.look({ from: 500_010, count: 20 })
  state.total++
  window.outdate('total')
  await expect.poll(page).toMatchObject({ total: 1_000_001, from: 499_970 })
  expect(state.calls.slice(1)).toEqual([[0, 0]])
})

it('answers a burst of growth with one more request', async () => {
  const { state, window, page } = source(10)
  window.look({ from: 'end', count: 20 })
  for (; state.total < 500; state.total++) window.outdate('total')
  await expect.poll(() => page()?.rows.at(-1)).toBe(499)
  expect(state.calls).toHaveLength(2)
})

it('scales a list that is taller than a browser allows, so that its end can be reached', () => {
  const { height, maxScroll, scale } = geometryOf(5_000_000, 26, 600)
  expect(height).toBe(16_000_000)
  expect(maxScroll * scale + 600).toBeCloseTo(5_000_000 * 26)
})
