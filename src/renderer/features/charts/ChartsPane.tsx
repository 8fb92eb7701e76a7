import { keepPreviousData } from '@tanstack/react-query'
import { ChartLine, PinOff } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Charts, Series } from '../../../shared/analysis.ts'
import type { Scope } from '../../../shared/channels.ts'
import { escapeControls, formatBytes, formatCount, formatDuration, plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { ScanBar } from '../../ui/ScanBar.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { useChannelPreferences } from '../search/preferences.ts'
import { Plot } from './Plot.tsx'
import './charts.css'

const HEIGHT = 130

function Card({
  title,
  note,
  action,
  children,
}: {
  title: string
  note?: string | undefined
  action?: ReactNode
  children: ReactNode
}): ReactNode {
  return (
    <figure className="card" aria-label={title}>
      <figcaption className="row">
        <h2 className="clip">{escapeControls(title)}</h2>
        <span className="muted clip spacer">{note}</span>
        {action}
      </figcaption>
      {children}
    </figure>
  )
}

const plotOr = (series: Series, absent: string, props: Partial<Parameters<typeof Plot>[0]> = {}): ReactNode =>
  series.points.length > 0 ? (
    <Plot series={series} height={HEIGHT} {...props} />
  ) : (
    <p className="muted card-absent">{absent}</p>
  )

function TopList({ counts }: { counts: Charts['names'] }): ReactNode {
  const most = counts[0]?.[1] ?? 1
  return (
    <ol className="top-list">
      {counts.map(([name, count]) => (
        <li key={name} className="row" style={{ backgroundSize: `${(count / most) * 100}% 100%` }}>
          <span className="clip spacer">{escapeControls(name)}</span>
          <span className="figure">{formatCount(count)}</span>
        </li>
      ))}
    </ol>
  )
}

export function ChartsPane({ capture, scope }: { capture: string; scope: Scope }): ReactNode {
  const { pinned, toggle } = useChannelPreferences(scope.channel)
  const bytes = (value: number): string => formatBytes(Math.round(value))
  return (
    <Loaded query={useApi('charts.traffic', { capture, scope, pinned }, { placeholderData: keepPreviousData })}>
      {(charts) => {
        if (charts.names.length === 0 && charts.occupancy.points.length === 0)
          return <Empty icon={ChartLine} title="Nothing to chart yet" text="Charts appear with the first message." />
        const peak =
          charts.messages.stepMs > 1000
            ? `the busiest second of each ${formatDuration(charts.messages.stepMs)}`
            : undefined
        const untimed = 'These messages have no times.'
        return (
          <>
            <ScrollArea label="Charts">
              <div className="cards">
                <Card title="Messages a second" note={peak}>
                  {plotOr(charts.messages, untimed, { rate: true })}
                </Card>
                <Card title="Bytes a second" note={peak ?? 'payloads as sent'}>
                  {plotOr(charts.bytes, untimed, { rate: true, format: bytes })}
                </Card>
                <Card title="Payload size" note="least to greatest">
                  {plotOr(charts.size, untimed, { format: bytes })}
                </Card>
                <Card title="Delay from publish to receipt" note="includes clock skew">
                  {plotOr(charts.delay, 'Only messages that were received live have one.', {
                    format: (ms) => `${formatCount(Math.round(ms))} ms`,
                  })}
                </Card>
                {charts.fields.map(({ path, series }) => (
                  <Card
                    key={path}
                    title={path}
                    note="pinned"
                    action={<IconButton icon={PinOff} label={`Unpin ${path}`} onClick={() => toggle('pinned', path)} />}
                  >
                    {plotOr(series, 'No message that could be read has a number here.')}
                  </Card>
                ))}
                <Card title="Top names">
                  <TopList counts={charts.names} />
                </Card>
                <Card title="Top clients">
                  <TopList counts={charts.clients} />
                </Card>
                {scope.channel !== undefined && (
                  <Card title="Occupancy" note="connections">
                    {plotOr(charts.occupancy, 'Attach the channel with Occupancy to record it.')}
                  </Card>
                )}
              </div>
            </ScrollArea>
            <footer className="bar list-footer">
              <span className="muted clip spacer">
                Drag over a chart to list the messages of that time. Pin a field from its history in Diff.
                {charts.untimed > 0 && ` ${plural(charts.untimed, 'message')} without a time left out.`}
              </span>
              <ScanBar progress={charts} />
            </footer>
          </>
        )
      }}
    </Loaded>
  )
}
