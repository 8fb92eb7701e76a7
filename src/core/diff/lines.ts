import type { DiffLine, Span } from '../../shared/analysis.ts'
import { plural } from '../../shared/text.ts'
import { asBuffer } from '../codec/base64.ts'
import { isObject } from '../codec/json.ts'
import { align, type Budget } from './align.ts'
import { extend } from './pointer.ts'
import type { DiffNode } from './structure.ts'

/** Unchanged lines kept on each side of a change, once a stretch of them is long enough to fold. */
const CONTEXT = 3
const FOLD_FROM = 30
const MAX_VALUE_CHARS = 4000
/** An unchanged object this small is laid out, so that its fields can be chosen. Beside a change it has less room. */
const OPEN_CHARS = { alone: 1000, besideChange: 60 }
const LEAD_CHARS = 200
const SHUT_CHARS = 32
const BYTES_IN_LINE = 16

const cut = (text: string): string =>
  text.length > MAX_VALUE_CHARS
    ? `${text.slice(0, MAX_VALUE_CHARS)}… (${plural(text.length - MAX_VALUE_CHARS, 'more character')})`
    : text

/** Two texts without their common start, if that is so long that cutting them would hide where they part. */
function fromFirstChange(before: string, after: string): string[] {
  let same = 0
  while (same < before.length && before[same] === after[same]) same++
  if (same < MAX_VALUE_CHARS / 2) return [before, after]
  const start = same - LEAD_CHARS
  return [before, after].map((text) => `(${plural(start, 'unchanged character')}) …${text.slice(start)}`)
}

const foldedLine = (count: number, noun: string, depth = 0): DiffLine => ({
  status: 'folded',
  depth,
  after: [{ text: plural(count, `unchanged ${noun}`) }],
})

/** `lineOf` the first and last few of `count` unchanged things, with one line for the rest. */
function withContext(count: number, noun: string, depth: number, linesOf: (index: number) => DiffLine[]): DiffLine[] {
  const range = (start: number, length: number): DiffLine[] =>
    Array.from({ length }, (_, offset) => linesOf(start + offset)).flat()
  if (count < FOLD_FROM) return range(0, count)
  return [...range(0, CONTEXT), foldedLine(count - 2 * CONTEXT, noun, depth), ...range(count - CONTEXT, CONTEXT)]
}

function wordSpans(before: string, after: string, budget: Budget): Pick<DiffLine, 'before' | 'after'> {
  const [left = [], right = []] = fromFirstChange(before, after).map(
    (text) => cut(text).match(/[\p{L}\p{N}]+|[^\p{L}\p{N}]/gu) ?? [],
  )
  const spans: Record<'before' | 'after', Span[]> = { before: [], after: [] }
  const runs = align(left, right, budget)
  for (const [side, words, changed] of [
    ['before', left, 'removed'],
    ['after', right, 'added'],
  ] as const) {
    let at = 0
    for (const run of runs)
      spans[side].push(
        { text: words.slice(at, (at += run.same)).join('') },
        { text: words.slice(at, (at += run[changed])).join(''), changed: true },
      )
  }
  return { before: spans.before.filter(({ text }) => text), after: spans.after.filter(({ text }) => text) }
}

export function textLines(before: string, after: string, budget: Budget): DiffLine[] {
  const [left = [], right = []] = [before, after].map((text) => text.split('\n'))
  let [leftAt, rightAt] = [0, 0]
  return align(left, right, budget).flatMap(({ same, removed, added }) => {
    const unchanged = right.slice(rightAt, (rightAt += same))
    leftAt += same
    const [gone, come] = [left.slice(leftAt, (leftAt += removed)), right.slice(rightAt, (rightAt += added))]
    const changed = Array.from({ length: Math.max(removed, added) }, (_, index): DiffLine => {
      const [was, is] = [gone[index], come[index]]
      const whole = (text: string | undefined): Span[] | undefined =>
        text === undefined ? undefined : [{ text: cut(text) }]
      return {
        status: 'changed',
        depth: 0,
        ...(was !== undefined && is !== undefined
          ? wordSpans(was, is, budget)
          : { before: whole(was), after: whole(is) }),
      }
    })
    return [
      ...withContext(same, 'line', 0, (index) => [
        { status: 'same', depth: 0, after: [{ text: cut(unchanged[index] ?? '') }] },
      ]),
      ...changed,
    ]
  })
}

export function byteLines(before: Uint8Array, after: Uint8Array, budget: Budget): DiffLine[] {
  const hex = (bytes: Uint8Array, start: number, end: number): Span[] | undefined =>
    start < end
      ? [
          {
            text: asBuffer(bytes)
              .toString('hex', start, Math.min(end, start + BYTES_IN_LINE))
              .replace(/..(?=.)/g, '$& '),
          },
        ]
      : undefined
  const offset = (at: number): string => at.toString(16).padStart(4, '0')
  let [left, right] = [0, 0]
  return align(before, after, budget).flatMap(({ same, removed, added }) => {
    const start = right
    const [gone, come] = [(left += same), (right += same)]
    const [goneEnd, comeEnd] = [(left += removed), (right += added)]
    const unchanged = withContext(Math.ceil(same / BYTES_IN_LINE), 'line', 0, (line) => {
      const at = start + line * BYTES_IN_LINE
      return [{ status: 'same', depth: 0, name: offset(at), after: hex(after, at, come) }]
    })
    const changed = Array.from({ length: Math.ceil(Math.max(removed, added) / BYTES_IN_LINE) }, (_, line): DiffLine => {
      const step = line * BYTES_IN_LINE
      return {
        status: 'changed',
        depth: 0,
        name: offset(come + step),
        before: hex(before, gone + step, goneEnd),
        after: hex(after, come + step, comeEnd),
      }
    })
    return [...unchanged, ...changed]
  })
}

/** An unchanged container as a node whose children are all unchanged. */
function opened(node: DiffNode, room: number): DiffNode {
  if (node.status !== 'same' || !(isObject(node.value) || Array.isArray(node.value))) return node
  const children = Object.entries(node.value).map(([name, value]) => ({
    name,
    node: { status: 'same', value } as const,
  }))
  const small = room === Infinity || JSON.stringify(node.value).length <= room
  return children.length > 0 && small ? { status: 'within', isArray: Array.isArray(node.value), children } : node
}

/** The top object's own line is left out, so its depth is -1. */
export function structureLines(node: DiffNode, budget: Budget, path: string): DiffLine[] {
  const room = node.status === 'same' ? OPEN_CHARS.alone : OPEN_CHARS.besideChange
  return nodeLines(opened(node, Infinity), { budget, room }, path, undefined, -1)
}

function nodeLines(
  node: DiffNode,
  limits: { budget: Budget; room: number },
  path: string,
  name: string | undefined,
  depth: number,
): DiffLine[] {
  const { budget, room } = limits
  const place = { depth: Math.max(0, depth), name, path }
  const spans = (value: unknown): Span[] | undefined =>
    value === undefined ? undefined : [{ text: cut(JSON.stringify(value)) }]
  if (node.status === 'same') {
    const text: string | undefined = JSON.stringify(node.value)
    if (text === undefined) return []
    const shut = (isObject(node.value) || Array.isArray(node.value)) && text.length > room
    return [{ ...place, status: 'same', after: [{ text: shut ? `${text.slice(0, SHUT_CHARS)}…` : cut(text) }] }]
  }
  if (node.status === 'changed') {
    const { before, after } = node
    const wordy =
      typeof before === 'string' && typeof after === 'string' && (after.includes(' ') || after.length > LEAD_CHARS)
    return [
      {
        ...place,
        status: 'changed',
        ...(wordy
          ? wordSpans(JSON.stringify(before), JSON.stringify(after), budget)
          : { before: spans(before), after: spans(after) }),
      },
    ]
  }

  const lines: DiffLine[][] =
    depth < 0 ? [] : [[{ ...place, status: 'same', after: [{ text: node.isArray ? '[…]' : '{…}' }] }]]
  const linesOf = (index: number): DiffLine[] => {
    const child = node.children[index]
    return child ? nodeLines(opened(child.node, room), limits, extend(path, child.name), child.name, depth + 1) : []
  }
  for (let start = 0; start < node.children.length;) {
    let end = start
    while (node.children[end]?.node.status === 'same') end++
    const first = start
    lines.push(
      withContext(end - start, node.isArray ? 'item' : 'field', depth + 1, (index) => linesOf(first + index)),
      linesOf(end),
    )
    start = end + 1
  }
  return lines.flat()
}
