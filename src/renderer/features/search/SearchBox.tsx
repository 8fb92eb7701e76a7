import { Search } from 'lucide-react'
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react'
import type { Scope } from '../../../shared/channels.ts'
import { RECORD_FIELDS } from '../../../shared/query.ts'
import { useApi } from '../../bridge/queries.ts'
import { typeSearch, useSearch } from './search-state.ts'

const MAX_OFFERED = 8

/** The fields that the word being typed could become. None inside a quoted text. */
function completionsOf(typed: string, fields: string[]): { start: string; offers: string[] } {
  const word = /[a-z][\w.[\]]*$/i.exec(typed)?.[0] ?? ''
  const start = typed.slice(0, typed.length - word.length)
  const inText = /['"`]/.test(start.replace(/'[^']*'|"[^"]*"|`[^`]*`/g, ''))
  const offers =
    word.length < 2 || inText
      ? []
      : [...new Set([...RECORD_FIELDS, ...fields])].filter((field) => field.startsWith(word) && field !== word)
  return { start, offers: offers.slice(0, MAX_OFFERED) }
}

export function SearchBox({ capture, scope }: { capture: string; scope: Scope }): ReactNode {
  const { typed, problem } = useSearch()
  const listId = useId()
  const [open, setOpen] = useState(false)
  const [active, setActive] = useState(0)
  const { data } = useApi('search.fields', { capture, scope }, { enabled: open })
  const { start, offers } = completionsOf(open ? typed : '', data?.fields ?? [])

  function change(text: string): void {
    typeSearch(text)
    setActive(0)
    setOpen(true)
  }

  function onKeyDown(event: KeyboardEvent): void {
    const offer = offers[active]
    if (event.key === 'Escape' && !offer) return change('')
    if (!offer) return
    if (event.key === 'Tab' && !event.shiftKey) change(start + offer)
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      setActive((active + (event.key === 'ArrowDown' ? 1 : offers.length - 1)) % offers.length)
    else if (event.key === 'Escape' || event.key === 'Enter') setOpen(false)
    else return
    event.preventDefault()
  }

  return (
    <div className="search-box">
      <Search className="muted" />
      <input
        className="input mono"
        role="combobox"
        aria-label="Search"
        aria-invalid={problem !== undefined}
        aria-expanded={offers.length > 0}
        aria-controls={listId}
        aria-activedescendant={offers.length > 0 ? `${listId}-${active}` : undefined}
        placeholder="Search text, or JMESPath: data.total > `100`"
        spellCheck={false}
        autoComplete="off"
        maxLength={2000}
        value={typed}
        onChange={({ target }) => change(target.value)}
        data-search
        onKeyDown={onKeyDown}
        onBlur={() => setOpen(false)}
      />
      <div id={listId} className="menu completions" role="listbox" aria-label="Fields" hidden={offers.length === 0}>
        {offers.map((offer, index) => (
          <div
            key={offer}
            id={`${listId}-${index}`}
            className="menu-item row mono"
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            data-highlighted={index === active ? '' : undefined}
            onMouseDown={(event) => {
              event.preventDefault()
              change(start + offer)
            }}
          >
            <span className="clip spacer">{offer}</span>
            {index === active && <span className="muted">Tab</span>}
          </div>
        ))}
      </div>
    </div>
  )
}
