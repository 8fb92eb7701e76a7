import { ChartColumn, ChevronLeft, ChevronRight, RefreshCw } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Bar, BarChart, CartesianGrid, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import type { StatsRow, StatsUnit } from '../../../shared/control.ts'
import { DEMO_PROFILE_ID } from '../../../shared/sessions.ts'
import { formatBytes, formatCount } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { AXIS, TOOLTIP } from '../../ui/chart-look.ts'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { useNavigation } from '../shell/navigation.ts'
import { useSessionOf, useSessions } from '../shell/source.ts'
import '../charts/charts.css'

const UNITS: Record<StatsUnit, string> = { minute: 'Minute', hour: 'Hour', day: 'Day', month: 'Month' }
const MEASURES = {
  'Messages in': 'messages.inbound.all.all.count',
  'Messages out': 'messages.outbound.all.all.count',
  'Data in and out': 'messages.all.all.data',
  'Peak connections': 'connections.all.peak',
  'Peak channels': 'channels.peak',
  'Connections opened': 'connections.all.opened',
}
/** The part of an ISO time that names an interval. */
const LABELS: Record<StatsUnit, [number, number]> = { minute: [11, 16], hour: [5, 16], day: [0, 10], month: [0, 7] }

/** Powers of two, which are round in KiB and MiB. */
function byteTicks(most: number): number[] {
  const top = 2 ** Math.ceil(Math.log2(Math.max(2, most)))
  return [0, top / 2, top]
}

function Measure({
  title,
  entry,
  rows,
  unit,
}: {
  title: string
  entry: string
  rows: StatsRow[]
  unit: StatsUnit
}): ReactNode {
  const isBytes = entry.endsWith('.data')
  const format = isBytes ? formatBytes : formatCount
  const data = rows
    .map(({ time, entries }) => ({
      label: (new Date(time).toJSON() ?? '').slice(...LABELS[unit]).replace('T', ' '),
      value: entries[entry] ?? 0,
    }))
    .reverse()
  const values = data.map(({ value }) => value)
  const ticks = isBytes ? byteTicks(Math.max(...values)) : undefined
  return (
    <figure className="card">
      <figcaption className="row">
        <h2>{title}</h2>
        <span className="muted figure">
          {entry.endsWith('.peak')
            ? `at most ${format(Math.max(...values))}`
            : `${format(values.reduce((sum, value) => sum + value, 0))} in all`}
        </span>
      </figcaption>
      <ResponsiveContainer height={150}>
        <BarChart data={data} margin={{ top: 8, right: 16, bottom: 0, left: 6 }}>
          <CartesianGrid stroke="var(--line)" vertical={false} />
          <XAxis {...AXIS} dataKey="label" minTickGap={32} height={20} />
          <YAxis
            {...AXIS}
            axisLine={false}
            width="auto"
            tickCount={3}
            {...(ticks && { ticks, domain: [0, Math.max(...ticks)] })}
            allowDecimals={false}
            tickFormatter={(value) => format(value).replace(' ', '\u00a0')}
          />
          <Tooltip {...TOOLTIP} cursor={{ fill: 'var(--hover)' }} formatter={(value) => [format(Number(value))]} />
          <Bar dataKey="value" fill="var(--accent)" maxBarSize={28} radius={[2, 2, 0, 0]} isAnimationActive={false} />
        </BarChart>
      </ResponsiveContainer>
    </figure>
  )
}

export function StatisticsPane(): ReactNode {
  const current = useSessionOf(useNavigation((state) => state.capture))
  const profiles = [
    ...(useApi('profiles.list', {}).data ?? []),
    ...useSessions().flatMap(({ profile: id, name }) => (id === DEMO_PROFILE_ID ? { id, name } : [])),
  ]
  const [chosen, setChosen] = useState(current?.profile)
  const [unit, setUnit] = useState<StatsUnit>('minute')
  /** Where each page before the newest ends. */
  const [ends, setEnds] = useState<number[]>([])
  const profile = (profiles.find(({ id }) => id === chosen) ?? profiles[0])?.id
  const query = useApi(
    'stats.page',
    { profile: profile ?? '', unit, end: ends.at(-1) },
    { enabled: profile !== undefined },
  )
  if (profile === undefined)
    return (
      <Empty icon={ChartColumn} title="Statistics need a profile" text="Its key must have the `stats` capability." />
    )
  const oldest = query.data?.more ? query.data.rows.at(-1) : undefined
  return (
    <>
      <div className="bar">
        <select
          className="input chooser"
          aria-label="Profile"
          value={profile}
          onChange={({ target }) => setChosen(target.value)}
        >
          {profiles.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <Segmented
          label="Interval"
          options={UNITS}
          value={unit}
          onChange={(next) => {
            setUnit(next)
            setEnds([])
          }}
        />
        <span className="muted clip spacer">
          In UTC. Idle intervals are left out{query.data?.rows[0]?.inProgress && ', and the last is not over'}.
        </span>
        <Button
          variant="quiet"
          icon={ChevronLeft}
          disabled={!oldest}
          onClick={() => oldest && setEnds([...ends, oldest.time - 1])}
        >
          Older
        </Button>
        <Button
          variant="quiet"
          icon={ChevronRight}
          disabled={ends.length === 0}
          onClick={() => setEnds(ends.slice(0, -1))}
        >
          Newer
        </Button>
        <IconButton icon={RefreshCw} label="Refresh" onClick={() => void query.refetch()} />
      </div>
      <Loaded query={query}>
        {({ rows }) =>
          rows.length === 0 ? (
            <Empty icon={ChartColumn} title="Nothing was counted" text="The app had no traffic in this time." />
          ) : (
            <ScrollArea label="Statistics">
              <div className="cards">
                {Object.entries(MEASURES).map(([title, entry]) => (
                  <Measure key={entry} title={title} entry={entry} rows={rows} unit={unit} />
                ))}
              </div>
            </ScrollArea>
          )
        }
      </Loaded>
    </>
  )
}
