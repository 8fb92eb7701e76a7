import type { ReactNode } from 'react'
import { CartesianGrid, Line, LineChart, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import type { LatencySample } from '../../../shared/captures.ts'
import { plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { AXIS, TOOLTIP, toSecond } from '../../ui/chart-look.ts'

/** Pings are five seconds apart. Across a longer silence the line breaks, instead of implying a value. */
const GAP_MS = 12_000

function withGaps(samples: LatencySample[]): LatencySample[] {
  return samples.flatMap((sample, index) =>
    sample.at - (samples[index - 1]?.at ?? sample.at) > GAP_MS ? [{ at: sample.at - 1, ms: null }, sample] : sample,
  )
}

function summaryOf(samples: LatencySample[]): string {
  const times = samples.flatMap(({ ms }) => ms ?? []).sort((one, other) => one - other)
  const unanswered = samples.length - times.length
  const parts = times.length > 0 ? [`median ${times[times.length >> 1]} ms`, `worst ${times.at(-1)} ms`] : []
  return [...parts, ...(unanswered > 0 ? [`${plural(unanswered, 'ping')} unanswered`] : [])].join(' · ')
}

export function LatencyPlot({ capture }: { capture: string }): ReactNode {
  const { data: samples = [], error } = useApi('latency.recent', { capture })
  return (
    <figure className="latency-plot" aria-label="Round-trip time">
      <figcaption className="row">
        <h2 className="spacer">Round-trip time</h2>
        <span className="muted figure">{summaryOf(samples)}</span>
      </figcaption>
      {samples.length === 0 ? (
        <p className="muted">
          {error?.message ?? 'No pings were recorded. The console sends one every 5 seconds while it is connected.'}
        </p>
      ) : (
        <ResponsiveContainer height={104}>
          <LineChart data={withGaps(samples)} margin={{ top: 8, right: 8, bottom: 0, left: 0 }}>
            <CartesianGrid stroke="var(--line)" vertical={false} />
            <XAxis
              {...AXIS}
              dataKey="at"
              type="number"
              domain={['dataMin', 'dataMax']}
              tickFormatter={toSecond}
              minTickGap={40}
              height={20}
            />
            <YAxis {...AXIS} axisLine={false} width={56} tickCount={3} tickFormatter={(ms) => `${ms}\u00a0ms`} />
            <Tooltip {...TOOLTIP} labelFormatter={toSecond} />
            <Line
              dataKey="ms"
              name="Round trip"
              unit=" ms"
              stroke="var(--accent)"
              strokeWidth={1.5}
              dot={samples.length < 40 && { r: 2, fill: 'var(--accent)' }}
              isAnimationActive={false}
            />
          </LineChart>
        </ResponsiveContainer>
      )}
    </figure>
  )
}
