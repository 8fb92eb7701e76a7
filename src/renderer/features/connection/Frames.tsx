import { keepPreviousData } from '@tanstack/react-query'
import { ArrowDown, ArrowDownUp, ArrowUp, MousePointerClick } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { FRAME_KINDS, type FrameKind, type FrameRow } from '../../../shared/captures.ts'
import { escapeControls, formatBytes, formatClock } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { JsonTree } from '../../ui/data/JsonTree.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { Split } from '../../ui/Split.tsx'

const FILTERS = { control: 'Control', data: 'Messages', heartbeat: 'Heartbeats', all: 'All' }
const KINDS: Record<keyof typeof FILTERS, FrameKind[]> = {
  control: ['control-frame'],
  data: ['data-frame'],
  heartbeat: ['heartbeat'],
  all: [...FRAME_KINDS],
}

interface Place {
  capture: string
  channel: string | undefined
}

function FrameCells({ row }: { row: FrameRow }): ReactNode {
  const Arrow = row.direction === 'in' ? ArrowDown : ArrowUp
  return (
    <>
      <span className="mono muted">{formatClock(row.at)}</span>
      <span className="row" data-tone={row.failed ? 'bad' : row.direction === 'in' ? 'ok' : 'accent'}>
        <Arrow className="toned" role="img" aria-label={row.direction === 'in' ? 'received' : 'sent'} />
        <span className={row.failed ? 'mono clip toned' : 'mono clip'}>{row.action}</span>
      </span>
      <span className="clip">{escapeControls(row.channel ?? '')}</span>
      <span className="muted clip" title={row.summary}>
        {row.summary}
      </span>
      <span className="muted figure end">{row.size > 0 && formatBytes(row.size)}</span>
    </>
  )
}

function FrameList({
  capture,
  channel,
  kinds,
  ...selection
}: Place & { kinds: FrameKind[]; selected: number | undefined; onSelect(row: FrameRow): void }): ReactNode {
  const rows = useRowWindow(capture, (from, count) => request('frames.page', { capture, channel, kinds, from, count }))
  const [following, setFollowing] = useState(true)
  return (
    <WindowedList
      label="Protocol frames"
      className="frames"
      rows={rows}
      following={following}
      onFollowingChange={setFollowing}
      empty={<Empty icon={ArrowDownUp} title="No frames of this kind" />}
      {...selection}
    >
      {(row) => <FrameCells row={row} />}
    </WindowedList>
  )
}

export function FramePane({ capture, id }: { capture: string; id: number }): ReactNode {
  return (
    <Loaded query={useApi('frames.detail', { capture, id }, { placeholderData: keepPreviousData })}>
      {({ json, row: frame }) => (
        <>
          <div className="bar">
            <h2 className="mono">{frame.action}</h2>
            <span className="muted clip spacer">{frame.direction === 'in' ? 'received' : 'sent'}</span>
            <CopyButton label="Copy the frame" text={json} />
          </div>
          {frame.errorCode && <Notice tone="warn">{`It carries Ably error ${frame.errorCode}.`}</Notice>}
          <ScrollArea label="Frame">
            <JsonTree key={frame.id} text={json} />
          </ScrollArea>
        </>
      )}
    </Loaded>
  )
}

export function Frames({ capture, channel }: Place): ReactNode {
  const [filter, setFilter] = useState<keyof typeof FILTERS>('control')
  const [selected, setSelected] = useState<FrameRow>()
  const { heartbeat: _heartbeat, ...channelFilters } = FILTERS
  return (
    <Split id="frames" second="32%" min={260}>
      <div className="pane">
        <div className="bar">
          <h2>Protocol frames</h2>
          <span className="muted clip spacer">secrets removed</span>
          <Segmented
            label="Frames to show"
            options={channel === undefined ? FILTERS : channelFilters}
            value={filter}
            onChange={setFilter}
          />
        </div>
        <FrameList
          key={filter}
          capture={capture}
          channel={channel}
          kinds={KINDS[filter]}
          selected={selected?.id}
          onSelect={setSelected}
        />
      </div>
      <div className="pane">
        {selected ? (
          <FramePane capture={capture} id={selected.id} />
        ) : (
          <Empty icon={MousePointerClick} title="No frame selected" />
        )}
      </div>
    </Split>
  )
}
