import { ChartLine, EyeOff, Pin, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Stream } from '../../../shared/analysis.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { useRowWindow } from '../../ui/list/use-row-window.ts'
import { WindowedList } from '../../ui/list/WindowedList.tsx'
import { Plot } from '../charts/Plot.tsx'
import { useChannelPreferences } from '../search/preferences.ts'

/** Every value that a field has had in a stream. Give it a new key for another field. */
export function FieldPane({
  onClose,
  ...field
}: {
  capture: string
  stream: Stream
  path: string
  onClose(): void
}): ReactNode {
  const { capture, stream, path } = field
  const rows = useRowWindow(capture, (from, count) => request('diff.values', { ...field, from, count }))
  const { data: series } = useApi('diff.plot', field)
  const { pinned, toggle } = useChannelPreferences(stream.channel)
  const [plotting, setPlotting] = useState(false)
  const [following, setFollowing] = useState(true)
  const numeric = Boolean(series?.points.length)

  function ignore(): void {
    // A noisy field of one item is as noisy in the others.
    toggle('ignored', path.replace(/\/\d+(?=\/)/g, '/*'))
    onClose()
  }

  return (
    <section className="pane field-pane" aria-label="Field history">
      <div className="bar">
        <h2 className="mono clip spacer">{escapeControls(path)}</h2>
        {numeric && (
          <Button variant="quiet" icon={ChartLine} aria-pressed={plotting} onClick={() => setPlotting(!plotting)}>
            Plot
          </Button>
        )}
        {numeric && stream.channel !== undefined && (
          <Button
            variant="quiet"
            icon={Pin}
            aria-pressed={pinned.includes(path)}
            onClick={() => toggle('pinned', path)}
          >
            Pin to Charts
          </Button>
        )}
        <Button variant="quiet" icon={EyeOff} title="Leave it out of this channel's diffs" onClick={ignore}>
          Ignore
        </Button>
        <IconButton icon={X} label="Close the field's history" onClick={onClose} />
      </div>
      {plotting && series ? (
        <Plot series={series} height={180} />
      ) : (
        <WindowedList
          label="Values"
          className="values"
          rows={rows}
          following={following}
          onFollowingChange={setFollowing}
          empty={null}
        >
          {({ time, clientId, text, hole }) => (
            <>
              <span className="mono muted">{time !== undefined && formatClock(time)}</span>
              <span className="row">
                {hole ? (
                  <Badge tone="warn">not decoded</Badge>
                ) : (
                  <span className={text ? 'mono clip' : 'muted'}>{escapeControls(text ?? 'absent')}</span>
                )}
              </span>
              <span className="muted clip end">{escapeControls(clientId ?? '')}</span>
            </>
          )}
        </WindowedList>
      )}
    </section>
  )
}
