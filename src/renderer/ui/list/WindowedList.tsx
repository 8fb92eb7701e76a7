import {
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type UIEvent,
} from 'react'
import { Failure, Loading } from '../Empty.tsx'
import { geometryOf, indexAfterKey } from './geometry.ts'
import type { Rows } from './use-row-window.ts'
import './list.css'

interface WindowedListProps<Row> {
  label: string
  className: string
  rows: Rows<Row>
  rowHeight?: number
  /** Shows no row past this many, as while paused. */
  limit?: number | undefined
  following: boolean
  onFollowingChange(following: boolean): void
  selected?: number | undefined
  /** With `selected`, the other end of a range. */
  anchor?: number | undefined
  /** `extending`: Shift was held. */
  onSelect?(row: NoInfer<Row>, extending: boolean): void
  /** A new object here selects the row at that position. */
  seek?: { index: number } | undefined
  header?: ReactNode
  empty: ReactNode
  /** Fills the room under the last row. */
  afterLast?: ReactNode
  children(row: Row): ReactNode
}

/**
 * A list of any length that draws only the rows in sight. Rows have one height, so no work or memory grows with
 * their number, as it would in a virtualiser that measures each.
 */
export function WindowedList<Row extends { id: number }>(props: WindowedListProps<Row>): ReactNode {
  const { label, className, rows, rowHeight = 26, limit, following, onFollowingChange, selected, onSelect } = props
  const { page, window } = rows
  const listId = useId()
  const scroller = useRef<HTMLDivElement>(null)
  const lastScrollTop = useRef(0)
  /** The position of the selection, and whether its row is still to arrive. */
  const cursor = useRef<{ index: number; pending: boolean; extending: boolean }>(undefined)
  const [viewport, setViewport] = useState(0)
  const [scrolledTo, setScrolledTo] = useState(0)

  const total = Math.min(page?.total ?? 0, limit ?? Infinity)
  const { height, maxScroll, scale } = geometryOf(total, rowHeight, viewport)
  const scrollTop = following ? maxScroll : Math.min(scrolledTo, maxScroll)
  const offset = scrollTop * scale
  const first = Math.floor(offset / rowHeight)
  const count = Math.ceil(viewport / rowHeight) + 1
  const from = following && limit === undefined ? 'end' : first
  const rowAt = (index: number): Row | undefined => (index < total ? page?.rows[index - page.from] : undefined)

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setViewport(entry?.contentRect.height ?? 0))
    if (scroller.current) observer.observe(scroller.current)
    return () => observer.disconnect()
  }, [])

  useEffect(() => window.look({ from, count }), [window, from, count])

  useLayoutEffect(() => {
    if (!following || !scroller.current) return
    scroller.current.scrollTop = maxScroll
    lastScrollTop.current = scroller.current.scrollTop
  }, [following, maxScroll])

  useEffect(() => {
    const row = cursor.current?.pending && rowAt(cursor.current.index)
    if (row && cursor.current) choose(cursor.current.index, cursor.current.extending)
  })

  const onSeek = useEffectEvent((index: number) => moveTo(index, false))
  useEffect(() => props.seek && onSeek(props.seek.index), [props.seek])

  function choose(index: number, extending: boolean): void {
    const row = rowAt(index)
    cursor.current = { index, pending: !row, extending }
    if (row) onSelect?.(row, extending)
  }

  function moveTo(index: number, extending: boolean): void {
    const top = index * rowHeight
    const wanted = Math.min(top, Math.max(offset, top + rowHeight - viewport)) / scale
    if (scroller.current) {
      scroller.current.scrollTop = wanted
      lastScrollTop.current = scroller.current.scrollTop
    }
    setScrolledTo(wanted)
    onFollowingChange(false)
    choose(index, extending)
  }

  function onScroll({ currentTarget }: UIEvent): void {
    const moved = currentTarget.scrollTop - lastScrollTop.current
    const atEnd = currentTarget.scrollHeight - currentTarget.clientHeight - currentTarget.scrollTop < 2
    lastScrollTop.current = currentTarget.scrollTop
    setScrolledTo(currentTarget.scrollTop)
    if (moved < 0 && !atEnd) onFollowingChange(false)
    if (moved > 0 && atEnd) onFollowingChange(true)
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!onSelect || total === 0 || event.target !== event.currentTarget) return
    const held = page?.rows.findIndex((row) => row.id === selected) ?? -1
    const known = page && held >= 0 && !cursor.current?.pending ? page.from + held : cursor.current?.index
    const index = indexAfterKey(event.key, known ?? (following ? total : first - 1), total, Math.max(1, count - 2))
    if (index === undefined) return
    event.preventDefault()
    moveTo(index, event.shiftKey)
  }

  const shown = Array.from({ length: count }, (_, step) => first + step).flatMap((index) => {
    const row = rowAt(index)
    return row ? { index, row } : []
  })
  const role = onSelect ? 'listbox' : 'list'

  return (
    <div className={`pane list ${className}`}>
      {props.header && total > 0 && (
        <div className="list-row list-header" aria-hidden>
          {props.header}
        </div>
      )}
      {/* oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- the role is chosen above */}
      <div
        ref={scroller}
        className="scroll list-rows"
        role={shown.length > 0 ? role : 'group'}
        aria-label={label}
        aria-activedescendant={shown.some(({ row }) => row.id === selected) ? `${listId}-${selected}` : undefined}
        // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls from the keyboard
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div className="list-extent" style={{ height }}>
          {shown.map(({ index, row }) => (
            // oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- the list handles the keys
            <div
              key={row.id}
              id={`${listId}-${row.id}`}
              className="list-row"
              role={onSelect ? 'option' : 'listitem'}
              aria-selected={
                onSelect && selected !== undefined && (row.id - selected) * (row.id - (props.anchor ?? selected)) <= 0
              }
              aria-posinset={index + 1}
              aria-setsize={total}
              style={{ height: rowHeight, top: scrollTop + index * rowHeight - offset }}
              // On press, since a row that is following the traffic has moved on by the release.
              onMouseDown={onSelect && ((event) => moveTo(index, event.shiftKey))}
            >
              {props.children(row)}
            </div>
          ))}
        </div>
      </div>
      {total > 0 && props.afterLast && (
        <div className="pane list-cover" style={{ top: (total + 1) * rowHeight }}>
          {props.afterLast}
        </div>
      )}
      {(total === 0 || rows.error !== undefined) && (
        <div className="pane list-cover">
          {rows.error ? (
            <Failure error={rows.error} onRetry={() => window.outdate('rows')} />
          ) : page ? (
            props.empty
          ) : (
            <Loading />
          )}
        </div>
      )}
    </div>
  )
}
