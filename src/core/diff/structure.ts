import { isObject } from '../codec/json.ts'
import { align, type Budget } from './align.ts'
import { extend } from './pointer.ts'

/** How one JSON value became another. `undefined` stands for a value that is absent. */
export type DiffNode =
  | { status: 'same'; value: unknown }
  | { status: 'changed'; before: unknown; after: unknown }
  /** An array's children are named by the index that they have when their change is applied. */
  | { status: 'within'; isArray: boolean; children: { name: string; node: DiffNode }[] }

export interface Change {
  op: 'add' | 'remove' | 'replace'
  path: string
  before?: unknown
  after?: unknown
}

/** Where more items than this were swapped, they are paired in order rather than by likeness. */
const MAX_PAIRED = 40

class Comparer {
  readonly #budget: Budget
  readonly #idsByShape = new Map<string, number>()
  readonly #idsByObject = new WeakMap<object, number>()

  constructor(budget: Budget) {
    this.#budget = budget
  }

  compare(before: unknown, after: unknown): DiffNode {
    if (this.#idOf(before) === this.#idOf(after)) return { status: 'same', value: after }
    if (Array.isArray(before) && Array.isArray(after))
      return { status: 'within', isArray: true, children: this.#items(before, after) }
    if (!isObject(before) || !isObject(after)) return { status: 'changed', before, after }
    const own = (object: typeof before, name: string): unknown =>
      Object.hasOwn(object, name) ? object[name] : undefined
    const names = [...new Set([...Object.keys(after), ...Object.keys(before)])]
    return {
      status: 'within',
      isArray: false,
      children: names.map((name) => ({ name, node: this.compare(own(before, name), own(after, name)) })),
    }
  }

  /** Equal values get one number, whatever the order of their keys, so that each is walked once. */
  #idOf(value: unknown): number {
    const container = Array.isArray(value) || isObject(value) ? value : undefined
    const known = container && this.#idsByObject.get(container)
    if (known !== undefined) return known
    const shape = Array.isArray(value)
      ? `[${value.map((child) => this.#idOf(child))}`
      : isObject(value)
        ? `{${Object.keys(value)
            .sort()
            .map((name) => `${this.#idOf(name)}:${this.#idOf(value[name])}`)}`
        : (JSON.stringify(value) ?? '')
    const id = this.#idsByShape.get(shape) ?? this.#idsByShape.size
    this.#idsByShape.set(shape, id)
    if (container) this.#idsByObject.set(container, id)
    return id
  }

  #items(before: unknown[], after: unknown[]): { name: string; node: DiffNode }[] {
    const children: { name: string; node: DiffNode }[] = []
    let [left, right] = [0, 0]
    const step = (takesLeft: boolean, takesRight: boolean): void => {
      children.push({
        name: String(right),
        node: this.compare(takesLeft ? before[left++] : undefined, takesRight ? after[right++] : undefined),
      })
    }
    const ids = (items: unknown[]): number[] => items.map((item) => this.#idOf(item))
    for (const { same, removed, added } of align(ids(before), ids(after), this.#budget)) {
      for (let count = 0; count < same; count++) step(true, true)
      const [leftEnd, rightEnd] = [left + removed, right + added]
      while (left < leftEnd && right < rightEnd) {
        // One side has items to spare: pass over one if a later one is more like its counterpart.
        const spare = Math.max(removed, added) > MAX_PAIRED ? 0 : rightEnd - right - (leftEnd - left)
        if (spare > 0 && this.#fitsLater(before[left], after.slice(right, right + spare + 1))) step(false, true)
        else if (spare < 0 && this.#fitsLater(after[right], before.slice(left, left - spare + 1))) step(true, false)
        else step(true, true)
      }
      while (left < leftEnd) step(true, false)
      while (right < rightEnd) step(false, true)
    }
    return children
  }

  #fitsLater(item: unknown, [first, ...later]: unknown[]): boolean {
    if (!isObject(item)) return false
    const likeness = (other: unknown): number =>
      isObject(other)
        ? Object.keys(item).filter(
            (name) => Object.hasOwn(other, name) && this.#idOf(other[name]) === this.#idOf(item[name]),
          ).length
        : -1
    const ofFirst = likeness(first)
    return later.some((other) => likeness(other) > ofFirst)
  }
}

export const compareValues = (before: unknown, after: unknown, budget: Budget): DiffNode =>
  new Comparer(budget).compare(before, after)

/** Applied in order, as a JSON Patch is, these turn the earlier value into the later. */
export function changesOf(node: DiffNode, path = ''): Change[] {
  if (node.status === 'same') return []
  if (node.status === 'within')
    return node.children.flatMap((child) =>
      child.node.status === 'same' ? [] : changesOf(child.node, extend(path, child.name)),
    )
  const { before, after } = node
  return [{ op: before === undefined ? 'add' : after === undefined ? 'remove' : 'replace', path, before, after }]
}
