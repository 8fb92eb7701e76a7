import { formatClock } from '../../shared/text.ts'

export const AXIS = { stroke: 'var(--line-strong)', tick: { fill: 'var(--muted)', fontSize: 11 }, tickLine: false }

export const TOOLTIP = {
  contentStyle: {
    background: 'var(--raised)',
    border: '1px solid var(--line-strong)',
    borderRadius: 6,
    padding: '4px 8px',
  },
  cursor: { stroke: 'var(--line-strong)' },
  isAnimationActive: false,
}

export const toSecond = (time: unknown): string => formatClock(Number(time)).slice(0, 8)
