/** Browsers cap an element's height; Firefox near 17 million pixels. Longer lists scroll at a scale. */
const MAX_HEIGHT = 16_000_000

export interface Geometry {
  /** The height of the scrolled element. */
  height: number
  maxScroll: number
  /** Pixels of the list for each pixel scrolled. */
  scale: number
}

export function geometryOf(total: number, rowHeight: number, viewport: number): Geometry {
  const height = Math.min(total * rowHeight, MAX_HEIGHT)
  const maxScroll = Math.max(0, height - viewport)
  return { height, maxScroll, scale: maxScroll > 0 ? (total * rowHeight - viewport) / maxScroll : 1 }
}

/** Where a key moves the selection to, or undefined for a key that is not the list's. */
export function indexAfterKey(key: string, index: number, total: number, pageRows: number): number | undefined {
  const targets: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    PageDown: index + pageRows,
    PageUp: index - pageRows,
    Home: 0,
    End: total - 1,
  }
  const target = targets[key]
  return target === undefined ? undefined : Math.max(0, Math.min(total - 1, target))
}
