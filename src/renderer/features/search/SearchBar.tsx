import { Bookmark, BookmarkMinus, BookmarkPlus, Clock, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Search, TimeRange } from '../../../shared/analysis.ts'
import type { Scope } from '../../../shared/channels.ts'
import { describeUnsearched, formatClock, formatCount, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Menu, MenuItem, MenuRule } from '../../ui/Menu.tsx'
import { isScanning, ScanBar } from '../../ui/ScanBar.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { narrowTo, typeSearch, useActiveSearch, useSearch } from './search-state.ts'
import { SearchBox } from './SearchBox.tsx'
import './search.css'

interface Place {
  capture: string
  scope: Scope
}

const OPEN_END = Number.MAX_SAFE_INTEGER

function RangeDialog({ controls }: { controls: DialogControls }): ReactNode {
  const [from, setFrom] = useState('')
  const [to, setTo] = useState('')
  // The fields stop at seconds, and the end takes in the whole of its second.
  const apply = (): void =>
    narrowTo(from || to ? { from: from ? Date.parse(from) : 0, to: to ? Date.parse(to) + 999 : OPEN_END } : undefined)
  return (
    <FormDialog
      controls={controls}
      title="Narrow to a time"
      text="Or drag over any chart."
      action="Narrow"
      onSubmit={apply}
    >
      <TextField label="From" type="datetime-local" step={1} value={from} onChange={setFrom} />
      <TextField label="To" type="datetime-local" step={1} value={to} onChange={setTo} />
    </FormDialog>
  )
}

const describeRange = ({ from, to }: TimeRange): string =>
  [from > 0 ? formatClock(from) : '', to < OPEN_END ? formatClock(to) : ''].map((time) => time.slice(0, 8)).join(' – ')

function SavedSearches({ query }: { query: string }): ReactNode {
  const searches = useApi('preferences.read', {}).data?.searches ?? []
  const saved = searches.includes(query)
  const toggle = (): void =>
    attempt(
      request('preferences.setSearches', {
        searches: saved ? searches.filter((other) => other !== query) : [...searches, query],
      }),
    )
  return (
    <Menu trigger={<IconButton icon={Bookmark} label="Saved searches" />}>
      {searches.map((search) => (
        <MenuItem key={search} onSelect={() => typeSearch(search)}>
          <span className="mono clip">{search}</span>
        </MenuItem>
      ))}
      {searches.length > 0 && <MenuRule />}
      <MenuItem icon={saved ? BookmarkMinus : BookmarkPlus} disabled={query === ''} onSelect={toggle}>
        {saved ? 'Forget this search' : 'Save this search'}
      </MenuItem>
    </Menu>
  )
}

function Status({ capture, scope, search }: Place & { search: Search }): ReactNode {
  const { data: status } = useApi('search.status', { capture, scope, search })
  if (!status) return <div className="bar search-status" />
  const cancelled = status.state === 'cancelled'
  const unsearched = describeUnsearched(status)
  return (
    <div className="bar search-status" role="status" aria-label="Search results">
      <strong className="figure">{plural(status.matches, 'match', 'matches')}</strong>
      {search.range && (
        <Button className="range" title="Clear the time range" onClick={() => narrowTo(undefined)}>
          {describeRange(search.range)} <X />
        </Button>
      )}
      <span className="clip spacer toned" data-tone="warn" title={unsearched}>
        {cancelled && `Stopped after ${formatCount(status.scanned)} of ${formatCount(status.total)}. `}
        {unsearched}
      </span>
      <ScanBar progress={status} />
      {(cancelled || isScanning(status)) && (
        <Button
          onClick={() => attempt(request('search.setCancelled', { capture, scope, search, cancelled: !cancelled }))}
        >
          {cancelled ? 'Go on' : 'Cancel'}
        </Button>
      )}
    </div>
  )
}

export function SearchBar(place: Place): ReactNode {
  const problem = useSearch((state) => state.problem)
  const search = useActiveSearch()
  return (
    <>
      <div className="bar search-bar">
        <SearchBox {...place} />
        <IconButton
          icon={Clock}
          label="Narrow to a time…"
          onClick={() => attempt(showDialog((controls) => <RangeDialog controls={controls} />))}
        />
        <SavedSearches query={search?.query ?? ''} />
      </div>
      {problem ? (
        <p className="search-problem" role="alert">
          {problem}
        </p>
      ) : (
        search && <Status {...place} search={search} />
      )}
    </>
  )
}
