import type { Page } from './captures.ts'

export const startOf = (from: number | 'end', count: number, total: number): number =>
  from === 'end' ? Math.max(0, total - count) : Math.min(from, total)

export function pageOf<Row>(rows: readonly Row[], from: number | 'end', count: number): Page<Row> {
  const start = startOf(from, count, rows.length)
  return { total: rows.length, from: start, rows: rows.slice(start, start + count) }
}
