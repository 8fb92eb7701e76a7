import { useId, type ReactNode } from 'react'
import type { StateRow, TransitionCount } from '../../../shared/captures.ts'
import { formatCount, plural } from '../../../shared/text.ts'
import { STATE_TONES } from '../../ui/Badge.tsx'
import { arrowBetween } from './arrows.ts'
import { CANVAS, NODE, type Machine, type Point, type State } from './machines.ts'

const EDGE_LOOKS = ['unused', 'taken', 'latest'] as const

interface StateDiagramProps {
  machine: Machine
  transitions: TransitionCount[]
  last: StateRow | undefined
}

function Count({ at, text }: { at: Point; text: string }): ReactNode {
  const width = 11 + text.length * 6.5
  return (
    <g className="edge-count" transform={`translate(${at.x} ${at.y})`}>
      <rect x={-width / 2} y={-8.5} width={width} height={17} rx={8.5} />
      <text>{text}</text>
    </g>
  )
}

export function StateDiagram({ machine: { places, usual }, transitions, last }: StateDiagramProps): ReactNode {
  const markerId = useId()
  const current = last?.current ?? 'initialized'
  const untaken = usual.filter(([from, to]) => !transitions.some((taken) => taken.from === from && taken.to === to))
  const edges = [...untaken.map(([from, to]) => ({ from, to, count: 0 })), ...transitions]
  const nodes = Object.entries(places) as [State, Point][]

  return (
    <svg className="diagram" viewBox={`0 0 ${CANVAS.width} ${CANVAS.height}`} role="group" aria-label="State diagram">
      <defs>
        {EDGE_LOOKS.map((look) => (
          <marker
            key={look}
            id={`${markerId}${look}`}
            className={look}
            viewBox="0 0 8 8"
            refX={7}
            refY={4}
            markerWidth={8}
            markerHeight={8}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 .5 8 4 0 7.5z" />
          </marker>
        ))}
      </defs>
      {nodes.map(([state, { x, y }]) => (
        <g
          key={state}
          className={`node ${state === current ? 'current' : transitions.some(({ from }) => from === state) ? 'visited' : ''}`}
          data-tone={STATE_TONES[state]}
          role="img"
          aria-label={state === current ? `${state}, the current state` : state}
          transform={`translate(${x} ${y})`}
        >
          <rect x={-NODE.width / 2} y={-NODE.height / 2} width={NODE.width} height={NODE.height} rx={8} />
          <text>{state}</text>
        </g>
      ))}
      {edges.map(({ from, to, count }) => {
        const [start, end] = [places[from as State], places[to as State]]
        if (!start || !end) return null
        const look = last?.previous === from && last.current === to ? 'latest' : count > 0 ? 'taken' : 'unused'
        const others = nodes.filter(([state]) => state !== from && state !== to).map(([, place]) => place)
        const arrow =
          from === to
            ? undefined
            : arrowBetween(
                start,
                end,
                others,
                edges.some((edge) => edge.from === to && edge.to === from),
              )
        const corner = { x: start.x + NODE.width / 2 - 8, y: start.y + NODE.height / 2 }
        return (
          <g
            key={`${from} ${to}`}
            className={`edge ${look}`}
            role="img"
            aria-hidden={count === 0}
            aria-label={`${from} to ${to}: ${plural(count, 'time')}`}
          >
            {arrow && <path d={arrow.path} markerEnd={`url(#${markerId}${look})`} />}
            {count > 0 && (
              <Count at={arrow?.label ?? corner} text={arrow ? formatCount(count) : `↻ ${formatCount(count)}`} />
            )}
          </g>
        )
      })}
    </svg>
  )
}
