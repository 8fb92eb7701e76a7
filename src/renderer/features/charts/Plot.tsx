import { useState, type ReactNode } from 'react'
import { Area, CartesianGrid, ComposedChart, ReferenceArea, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import type { Series } from '../../../shared/analysis.ts'
import { AXIS, TOOLTIP, toSecond } from '../../ui/chart-look.ts'
import { narrowTo } from '../search/search-state.ts'

// A field may move only in its last digits, as a latitude does.
const precise = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 15 })

interface PlotProps {
  series: Series
  height: number
  /** A rate is drawn from zero, as its peak. Anything else is a band from least to greatest. */
  rate?: boolean
  format?(value: number): string
}

/** Dragging over it narrows the message list to that time. */
export function Plot({
  series: { points, stepMs },
  height,
  rate,
  format = (value) => precise.format(value),
}: PlotProps): ReactNode {
  const [drag, setDrag] = useState<{ from: number; to: number }>()
  const data = points.map(({ time, low, high }) => ({ time, value: high === null ? null : rate ? high : [low, high] }))
  const timeAt = ({ activeLabel }: { activeLabel?: unknown }): number | undefined =>
    activeLabel === undefined ? undefined : Number(activeLabel)
  const describe = (value: unknown): string =>
    [...new Set([value].flat().map((each) => format(Number(each))))].join(' to ')

  function finish(): void {
    if (drag && drag.from !== drag.to)
      narrowTo({ from: Math.min(drag.from, drag.to), to: Math.max(drag.from, drag.to) + stepMs - 1 })
    setDrag(undefined)
  }

  return (
    <ResponsiveContainer height={height} className="plot">
      <ComposedChart
        data={data}
        margin={{ top: 8, right: 26, bottom: 0, left: 6 }}
        onMouseDown={(state) =>
          setDrag(timeAt(state) === undefined ? undefined : { from: timeAt(state) ?? 0, to: timeAt(state) ?? 0 })
        }
        onMouseMove={(state) => setDrag((current) => current && { ...current, to: timeAt(state) ?? current.to })}
        onMouseUp={finish}
        onMouseLeave={finish}
      >
        <CartesianGrid stroke="var(--line)" vertical={false} />
        <XAxis
          {...AXIS}
          dataKey="time"
          type="number"
          domain={['dataMin', 'dataMax']}
          tickFormatter={toSecond}
          minTickGap={48}
          height={20}
        />
        <YAxis
          {...AXIS}
          axisLine={false}
          width="auto"
          tickCount={3}
          domain={[rate ? 0 : 'auto', 'auto']}
          tickFormatter={(value) => format(value).replace(' ', '\u00a0')}
        />
        <Tooltip {...TOOLTIP} labelFormatter={toSecond} formatter={(value) => [describe(value)]} />
        <Area
          dataKey="value"
          type={rate ? 'stepAfter' : 'linear'}
          connectNulls
          stroke="var(--accent)"
          strokeWidth={1.25}
          fill="var(--accent)"
          fillOpacity={0.16}
          dot={!rate && data.filter(({ value }) => value).length < 12 && { r: 2 }}
          isAnimationActive={false}
        />
        {drag && <ReferenceArea x1={drag.from} x2={drag.to} fill="var(--accent)" fillOpacity={0.2} />}
      </ComposedChart>
    </ResponsiveContainer>
  )
}
