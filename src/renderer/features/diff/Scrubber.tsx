import type { PointerEvent, ReactNode } from 'react'
import type { Results } from '../../../shared/api.ts'
import { formatClock } from '../../../shared/text.ts'

const HEIGHT = 34

interface ScrubberProps {
  timeline: Results['diff.scrubber']
  /** The position of the selected step in the list. */
  index: number | undefined
  onSeek(index: number): void
}

/** Changes over time, taller as they are larger. The list beside it does the same job from the keyboard. */
export function Scrubber({ timeline: { marks, from, to }, index, onSeek }: ScrubberProps): ReactNode {
  const largest = Math.log2(2 + Math.max(0, ...marks.map(({ size }) => size)))
  const nearest = (distance: (mark: (typeof marks)[number]) => number) =>
    marks.toSorted((one, other) => Math.abs(distance(one)) - Math.abs(distance(other)))[0]
  const current = index === undefined ? undefined : nearest((mark) => mark.index - index)

  function seek({ buttons, clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect()
    const mark = buttons === 1 && nearest(({ position }) => position - (clientX - left) / width)
    if (mark && mark.index !== index) onSeek(mark.index)
  }

  return (
    <div className="scrubber">
      <span className="mono muted">{from !== undefined && formatClock(from).slice(0, 8)}</span>
      <svg height={HEIGHT} role="img" aria-label="Changes over time" onPointerDown={seek} onPointerMove={seek}>
        {marks.map((mark) => {
          const x = `${mark.position * 100}%`
          const height =
            mark.kind === 'change'
              ? 6 + (Math.log2(2 + mark.size) / largest) * (HEIGHT - 10)
              : mark.kind === 'same'
                ? 3
                : mark.kind === 'first'
                  ? 8
                  : HEIGHT
          return (
            <line
              key={mark.index}
              className={`${mark.kind} ${mark === current ? 'current' : ''}`}
              x1={x}
              x2={x}
              y1={HEIGHT}
              y2={HEIGHT - height}
            />
          )
        })}
      </svg>
      <span className="mono muted">{to !== undefined && formatClock(to).slice(0, 8)}</span>
    </div>
  )
}
