import { History } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { StateRow } from '../../../shared/captures.ts'
import { escapeControls, formatClock, formatDuration } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { StateBadge } from '../../ui/Badge.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Countdown } from '../../ui/time.tsx'
import { ErrorCode } from './ErrorCode.tsx'
import './connection.css'

function detailOf({ previous, current, reason, resumed, connectionId }: StateRow): string {
  if (reason) return escapeControls(reason.message)
  if (resumed !== undefined) return resumed ? 'Resumed with continuity' : 'Started afresh'
  return connectionId ? `Connection ${connectionId}` : previous === current ? 'Updated' : `From ${previous}`
}

function ChangeCells({ row, latest, live }: { row: StateRow; latest: boolean; live: boolean }): ReactNode {
  const { at, current, reason, retryIn } = row
  return (
    <>
      <span className="mono muted">{formatClock(at)}</span>
      <span className="row">
        <StateBadge state={current} />
      </span>
      <span className="row" title={detailOf(row)}>
        {reason?.code && <ErrorCode code={reason.code} />}
        <span className={reason ? 'clip spacer' : 'clip spacer muted'}>{detailOf(row)}</span>
        {/* The SDK names a delay even when it then retries at once, so one that has been overtaken is not shown. */}
        {latest && Boolean(retryIn) && (
          <span className="muted figure">
            retry in {live ? <Countdown until={at + (retryIn ?? 0)} /> : formatDuration(retryIn ?? 0)}
          </span>
        )}
      </span>
    </>
  )
}

export function Timeline({
  capture,
  channel,
  live,
}: {
  capture: string
  channel: string | undefined
  live: boolean
}): ReactNode {
  const rows = useRowWindow(capture, (from, count) => request('states.page', { capture, channel, from, count }))
  const [following, setFollowing] = useState(true)
  const latest = rows.page?.rows[rows.page.total - 1 - rows.page.from]
  return (
    <WindowedList
      label="State changes"
      className="timeline"
      rows={rows}
      rowHeight={28}
      following={following}
      onFollowingChange={setFollowing}
      empty={<Empty icon={History} title="No changes of state" />}
    >
      {(row) => <ChangeCells row={row} latest={row === latest} live={live} />}
    </WindowedList>
  )
}
