import { useState, type ReactNode } from 'react'
import type { MessageRow } from '../../../shared/records.ts'
import { escapeControls } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import type { LoadPage } from '../../ui/list/row-window.ts'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Preview, Time } from './MessageCells.tsx'

interface RelatedListProps {
  label: string
  capture: string
  load: LoadPage<MessageRow>
  follow?: boolean
  empty: ReactNode
  onSelect?(row: MessageRow): void
}

/** Records in two lines each, for a narrow pane: who did what and when, and with what. */
export function RelatedList({ label, capture, load, follow = false, empty, onSelect }: RelatedListProps): ReactNode {
  const rows = useRowWindow(capture, load)
  const [following, setFollowing] = useState(follow)
  const [selected, setSelected] = useState<number>()
  function select(row: MessageRow): void {
    setSelected(row.id)
    onSelect?.(row)
  }
  return (
    <WindowedList
      label={label}
      className="related"
      rows={rows}
      rowHeight={48}
      following={following}
      onFollowingChange={setFollowing}
      selected={selected}
      onSelect={onSelect && select}
      empty={empty}
    >
      {(row) => {
        const action = row.action.replace(/^\w+\./, '')
        return (
          <>
            <span className="row">
              <Badge tone={action === 'enter' ? 'ok' : action === 'leave' || action === 'delete' ? 'warn' : 'idle'}>
                {escapeControls(action)}
              </Badge>
              <span className="clip spacer">
                {escapeControls(
                  [row.clientId, (row.kind === 'annotation' || action === 'create') && row.name]
                    .filter(Boolean)
                    .join(' · '),
                )}
              </span>
              <Time row={row} />
            </span>
            <span className="row">
              {row.note && <span className="muted clip">{escapeControls(row.note)}</span>}
              <Preview row={row} />
            </span>
          </>
        )
      }}
    </WindowedList>
  )
}
