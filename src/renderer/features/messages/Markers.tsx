import { History, Link2, Plug, TriangleAlert, Wrench, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { isOrdinaryChannel, parseChannelName } from '../../../shared/channel-name.ts'
import type { JobStatus } from '../../../shared/jobs.ts'
import { describeMarker, type MarkerRow } from '../../../shared/markers.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatClock, formatCount } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import type { Tone } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { JobNotice } from '../history/JobNotice.tsx'
import { useJob } from '../history/jobs.ts'

interface MarkerProps {
  marker: MarkerRow
  session: SessionStatus | undefined
}

function lookOf({ type, reason, fill, after }: MarkerRow): { icon: LucideIcon; tone: Tone; title: string } {
  if (type === 'resumed') return { icon: Link2, tone: 'ok', title: 'Continuity kept' }
  if (type === 'delta-broken') return { icon: Wrench, tone: 'warn', title: 'A delta chain broke' }
  if (type === 'unrecorded') return { icon: TriangleAlert, tone: 'bad', title: 'A gap in the recording' }
  if (type === 'continued') return { icon: Link2, tone: 'idle', title: 'A new file' }
  if (type === 'history') return { icon: History, tone: 'idle', title: 'The end of the range' }
  if (type === 'attached') return { icon: Plug, tone: reason ? 'warn' : 'idle', title: 'Watching began here' }
  if (fill?.outcome === 'joined') return { icon: Link2, tone: 'ok', title: 'The gap is filled' }
  return {
    icon: TriangleAlert,
    tone: fill?.outcome === 'exhausted' && after === undefined ? 'warn' : 'bad',
    title: 'Continuity lost',
  }
}

function useBackfill({ marker, session }: MarkerProps): { job: JobStatus | undefined; label?: string; start?(): void } {
  const { id, type, serial, channel = '', fill } = marker
  const job = useJob((candidate) => candidate.capture === session?.capture && candidate.marker === id)
  const open = serial !== undefined && isOrdinaryChannel(channel) && (fill?.outcome ?? 'partial') === 'partial'
  if (!session || !open || job?.state === 'running') return { job }
  return {
    job,
    label: type === 'gap' ? 'Backfill' : 'Load earlier',
    start: () => attempt(request('history.backfill', { profile: session.profile, marker: id })),
  }
}

export function MarkerLine({ marker, session, named }: MarkerProps & { named: boolean }): ReactNode {
  const { icon: Icon, tone } = lookOf(marker)
  const { job, label, start } = useBackfill({ marker, session })
  const text = escapeControls(describeMarker(marker, marker.at)).replaceAll('`', '')
  return (
    <span className="marker row" data-tone={tone} title={text}>
      <span className="mono marker-time">{formatClock(marker.at)}</span>
      <Icon />
      <span className="clip">
        {named && `${escapeControls(parseChannelName(marker.channel ?? '').base)} · `}
        {text}
      </span>
      <span className="marker-rule" />
      {job?.state === 'running' && <span className="figure">fetching… {formatCount(job.count)}</span>}
      {/* A list's row cannot hold a button. The keyboard has the one in the detail pane. */}
      {start && (
        <span className="marker-action" aria-hidden onMouseDown={start}>
          {label}
        </span>
      )}
    </span>
  )
}

export function MarkerPane({ marker, session }: MarkerProps): ReactNode {
  const { job, label, start } = useBackfill({ marker, session })
  return (
    <>
      <JobNotice job={job} doing="Fetching history" />
      <Empty {...lookOf(marker)} text={describeMarker(marker, marker.at)}>
        {start && (
          <Button variant="primary" icon={History} onClick={start}>
            {label}
          </Button>
        )}
      </Empty>
    </>
  )
}
