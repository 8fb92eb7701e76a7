import { keepPreviousData } from '@tanstack/react-query'
import { EyeOff, FoldVertical, GitCompareArrows, Lightbulb, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Scope } from '../../../shared/channels.ts'
import { parseExpression } from '../../../shared/query.ts'
import { escapeControls, formatCount, plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { Empty, Failure, Loading } from '../../ui/Empty.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Menu, MenuItem } from '../../ui/Menu.tsx'
import { ScanBar } from '../../ui/ScanBar.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { useChannelPreferences } from '../search/preferences.ts'
import { ComparisonPane } from './ComparisonPane.tsx'
import { streamBy, useDiff } from './diff-state.ts'
import { StreamTimeline } from './StreamTimeline.tsx'
import './diff.css'

const BY: Record<string, string> = {
  name: 'message name',
  client: 'client',
  serial: 'serial (versions)',
  member: 'presence member',
}
const OTHER_FIELD = ''

function FieldDialog({ controls }: { controls: DialogControls }): ReactNode {
  const [field, setField] = useState('data.')
  function apply(): void {
    parseExpression(field)
    streamBy(field.trim())
  }
  return (
    <FormDialog controls={controls} title="Make a stream of each value of" action="Apply" onSubmit={apply}>
      <TextField
        label="Field"
        className="mono"
        required
        hint="Such as `data.order.id` or `headers.tenant`."
        value={field}
        onChange={setField}
      />
    </FormDialog>
  )
}

function ByChoice({ by, likelyIds }: { by: string; likelyIds: string[] }): ReactNode {
  const choose = (value: string): void =>
    value === OTHER_FIELD ? attempt(showDialog((controls) => <FieldDialog controls={controls} />)) : streamBy(value)
  return (
    <select className="input" aria-label="Streams by" value={by} onChange={({ target }) => choose(target.value)}>
      {Object.entries(BY).map(([value, text]) => (
        <option key={value} value={value}>
          By {text}
        </option>
      ))}
      <optgroup label="Likely ids">
        {[...new Set([...likelyIds, ...(by in BY ? [] : [by])])].map((field) => (
          <option key={field} value={field}>
            By {field}
          </option>
        ))}
      </optgroup>
      <option value={OTHER_FIELD}>By another field…</option>
    </select>
  )
}

function Streams({ capture, scope }: { capture: string; scope: Scope }): ReactNode {
  const { by, find: search, fold } = useDiff()
  const likelyIds = useApi('search.fields', { capture, scope }).data?.likelyIds ?? []
  const suggested = by === 'name' ? likelyIds[0] : undefined
  const [chosen, setChosen] = useState<string>()
  const query = useApi('diff.streams', { capture, scope, by, search }, { placeholderData: keepPreviousData })
  const { streams = [], streamCount = 0, unplaced = 0 } = query.data ?? {}
  const idOf = ({ channel, key }: (typeof streams)[number]): string => JSON.stringify([channel, key])
  const stream =
    streams.find((each) => idOf(each) === chosen) ??
    streams.find(({ key }) => search !== '' && key === search) ??
    streams.find(({ count }) => count > 1) ??
    streams[0]
  if (stream && chosen === undefined && stream.count > 1) setChosen(idOf(stream))
  const { ignored, toggle } = useChannelPreferences(stream?.channel)
  const timeline = stream && { capture, stream: { by, channel: stream.channel, key: stream.key }, ignored, fold }
  const why =
    search !== ''
      ? 'No stream here has that in its name.'
      : unplaced > 0
        ? `${plural(unplaced, 'message')} could not be decoded, so their stream is not known.`
        : 'No message here has one. Try another way to tell streams apart.'

  return (
    <>
      <div className="bar diff-bar">
        <ByChoice by={by} likelyIds={likelyIds} />
        <select
          className="input stream-choice"
          aria-label="Stream"
          disabled={!stream}
          value={stream ? idOf(stream) : ''}
          onChange={({ target }) => setChosen(target.value)}
        >
          {streams.map((each) => (
            <option key={idOf(each)} value={idOf(each)}>
              {escapeControls(
                [scope.channel === undefined && each.channel, each.key || '(none)'].filter(Boolean).join(' · '),
              )}{' '}
              ({formatCount(each.count)})
            </option>
          ))}
          {streamCount > streams.length && (
            <option disabled>…and {formatCount(streamCount - streams.length)} more; find one by name</option>
          )}
        </select>
        <input
          className="input"
          type="search"
          aria-label="Find a stream"
          placeholder={streamCount > 1 ? `Find among ${formatCount(streamCount)}` : 'Find a stream'}
          value={search}
          onChange={({ target }) => useDiff.setState({ find: target.value })}
        />
        {suggested && (
          <Button variant="quiet" icon={Lightbulb} className="suggestion" onClick={() => streamBy(suggested)}>
            <span className="clip">Try by {suggested}</span>
          </Button>
        )}
        <span className="spacer" />
        <ScanBar progress={query.data} />
        {ignored.length > 0 && (
          <Menu
            trigger={
              <Button variant="quiet" icon={EyeOff}>
                {ignored.length} ignored
              </Button>
            }
          >
            {ignored.map((path) => (
              <MenuItem key={path} icon={X} onSelect={() => toggle('ignored', path)}>
                <span className="mono clip">{escapeControls(path)}</span>
              </MenuItem>
            ))}
          </Menu>
        )}
        <Button
          variant="quiet"
          icon={FoldVertical}
          aria-pressed={fold}
          onClick={() => useDiff.setState({ fold: !fold })}
        >
          Fold unchanged
        </Button>
      </div>
      {query.error && <Failure error={query.error} onRetry={() => void query.refetch()} />}
      {timeline && <StreamTimeline key={JSON.stringify(timeline)} {...timeline} />}
      {!timeline &&
        !query.error &&
        (query.data?.state === 'done' ? (
          <Empty icon={GitCompareArrows} title="No stream to follow" text={why} />
        ) : (
          <Loading />
        ))}
    </>
  )
}

export function DiffPane(place: { capture: string; scope: Scope }): ReactNode {
  const {
    by,
    pins: [before, after],
  } = useDiff()
  if (!before || !after) return <Streams key={by} {...place} />
  const unpin = (
    <Button icon={X} onClick={() => useDiff.setState({ pins: [] })}>
      Unpin both
    </Button>
  )
  return (
    <section className="pane" aria-label="Comparison">
      <ComparisonPane before={before} after={after} ignored={[]} action={unpin} />
    </section>
  )
}
