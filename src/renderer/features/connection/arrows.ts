import { CANVAS, NODE, type Point } from './machines.ts'

export interface Arrow {
  path: string
  /** Where its count goes. */
  label: Point
}

const SAMPLES = 80
const GAP = 4
const PAIR_BEND = 26
const DETOURS = [70, -70, 110, -110, 150, -150]

const touches = (point: Point, node: Point, margin: number): boolean =>
  Math.abs(point.x - node.x) < NODE.width / 2 + margin && Math.abs(point.y - node.y) < NODE.height / 2 + margin

const onCanvas = ({ x, y }: Point): boolean => x > 0 && y > 0 && x < CANVAS.width && y < CANVAS.height

/** Points along a curve that leaves the straight line by `bend`, to the traveller's left. */
function curve(from: Point, to: Point, bend: number): Point[] {
  const length = Math.hypot(to.x - from.x, to.y - from.y)
  const control = {
    x: (from.x + to.x) / 2 + ((to.y - from.y) / length) * bend,
    y: (from.y + to.y) / 2 - ((to.x - from.x) / length) * bend,
  }
  return Array.from({ length: SAMPLES + 1 }, (_, step) => {
    const t = step / SAMPLES
    const along = (axis: 'x' | 'y'): number =>
      (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * to[axis]
    return { x: along('x'), y: along('y') }
  })
}

/** The flattest arrow from one node's edge to another's that clears `others`. `paired` leaves room for the way back. */
export function arrowBetween(from: Point, to: Point, others: Point[], paired: boolean): Arrow {
  const candidates = [paired ? PAIR_BEND : 0, ...DETOURS].map((bend) => curve(from, to, bend))
  const clear = candidates.find((points) =>
    points.every((point) => onCanvas(point) && !others.some((node) => touches(point, node, GAP * 2))),
  )
  const points = (clear ?? curve(from, to, 0)).filter((point) => !touches(point, from, GAP) && !touches(point, to, GAP))
  return {
    path: `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`,
    label: points[Math.floor(points.length * (paired ? 0.36 : 0.46))] ?? from,
  }
}
