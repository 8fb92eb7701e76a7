import { keepPreviousData } from '@tanstack/react-query'
import { Unplug } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { StepRow, Stream } from '../../../shared/analysis.ts'
import { escapeControls, formatClock, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Empty, Loading } from '../../ui/Empty.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { ScanBar } from '../../ui/ScanBar.tsx'
import { Split } from '../../ui/Split.tsx'
import { ComparisonPane } from './ComparisonPane.tsx'
import { FieldPane } from './FieldPane.tsx'
import { PinButton } from './PinButton.tsx'
import { Scrubber } from './Scrubber.tsx'

function StepCells({ step: { kind, time, clientId, summary, run = 1 } }: { step: StepRow }): ReactNode {
  const words = {
    first: 'first seen',
    same: run > 1 ? `${plural(run, 'message')} unchanged` : 'unchanged',
    change: summary,
    hole: summary,
    break: summary,
  }
  return (
    <>
      <span className="row muted">
        <span className="mono spacer">{time !== undefined && formatClock(time)}</span>
        <span className="clip">{escapeControls(clientId ?? '')}</span>
      </span>
      <span className="row" title={words[kind]}>
        {(kind === 'hole' || kind === 'break') && <Badge tone="warn">{kind === 'hole' ? 'hole' : 'interrupted'}</Badge>}
        <span className={kind === 'change' ? 'mono clip' : 'muted clip'}>{escapeControls(words[kind])}</span>
      </span>
    </>
  )
}

/** One stream's changes. Give it a new key when any of its props changes. */
export function StreamTimeline(timeline: {
  capture: string
  stream: Stream
  ignored: string[]
  fold: boolean
}): ReactNode {
  const { capture, stream, ignored } = timeline
  const rows = useRowWindow(capture, (from, count) => request('diff.steps', { ...timeline, from, count }), 'rows')
  const { data: scrubber } = useApi('diff.scrubber', timeline, { placeholderData: keepPreviousData })
  const [following, setFollowing] = useState(true)
  const [chosen, setChosen] = useState<{ step: StepRow; index: number }>()
  const [seek, setSeek] = useState<{ index: number }>()
  const [field, setField] = useState<string>()

  const { page } = rows
  const indexOf = (step: StepRow): number => (page?.from ?? 0) + (page?.rows.indexOf(step) ?? 0)
  // Until the operator chooses, the latest change is shown.
  const latest = page?.rows.findLast(({ kind }) => kind === 'change') ?? page?.rows.at(-1)
  const shown = chosen ?? (latest && { step: latest, index: indexOf(latest) })
  const step = shown?.step
  const pin = step && { capture, id: step.id }

  return (
    <>
      {scrubber && <Scrubber timeline={scrubber} index={shown?.index} onSeek={(index) => setSeek({ index })} />}
      <Split id="diff" first={250} min={200}>
        <div className="pane">
          <WindowedList
            label="Steps"
            className="related"
            rows={rows}
            rowHeight={44}
            following={following}
            onFollowingChange={setFollowing}
            selected={step?.id}
            seek={seek}
            onSelect={(row) => setChosen({ step: row, index: indexOf(row) })}
            empty={<Loading />}
          >
            {(row) => <StepCells step={row} />}
          </WindowedList>
          <footer className="bar list-footer">
            <span className="muted figure spacer">{plural(page?.total ?? 0, 'step')}</span>
            <ScanBar progress={scrubber} />
          </footer>
        </div>
        <div className="pane">
          <section className="pane" aria-label="Comparison">
            {step?.kind === 'break' ? (
              <Empty icon={Unplug} tone="warn" title="The channel was interrupted" text={step.summary} />
            ) : (
              pin && (
                <ComparisonPane
                  before={step.previous === undefined ? undefined : { capture, id: step.previous }}
                  after={pin}
                  ignored={ignored}
                  onField={setField}
                  action={<PinButton pin={pin} />}
                />
              )
            )}
          </section>
          {field !== undefined && (
            <FieldPane key={field} capture={capture} stream={stream} path={field} onClose={() => setField(undefined)} />
          )}
        </div>
      </Split>
    </>
  )
}
