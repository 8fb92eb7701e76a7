import type { Entry, StoredEntry } from './entry.ts'

/** Entries by column. An object costs several times more than its values to copy to another thread. */
export interface PackedEntries {
  lanes: Pick<Entry, 'kind' | 'channel'>[]
  /** For each entry: its id, its lane, and its time or NaN. */
  numbers: Float64Array
  bodies: string[]
  serials: (string | undefined)[]
  /** What few entries have, by their position. */
  rare: Map<number, Pick<StoredEntry, 'bytes' | 'origin' | 'expanded' | 'note'>>
}

export function pack(entries: readonly (Entry & Partial<StoredEntry>)[]): PackedEntries {
  const packed: PackedEntries = {
    lanes: [],
    numbers: new Float64Array(entries.length * 3),
    bodies: [],
    serials: [],
    rare: new Map(),
  }
  const lanes = new Map<string, Map<string | undefined, number>>()
  for (const [index, entry] of entries.entries()) {
    const { id = 0, kind, channel, at = NaN, body, serial, bytes, origin, expanded, note } = entry
    let ofKind = lanes.get(kind)
    if (!ofKind) lanes.set(kind, (ofKind = new Map()))
    let lane = ofKind.get(channel)
    if (lane === undefined) ofKind.set(channel, (lane = packed.lanes.push({ kind, channel }) - 1))
    packed.numbers[index * 3] = id
    packed.numbers[index * 3 + 1] = lane
    packed.numbers[index * 3 + 2] = at
    packed.bodies.push(body)
    packed.serials.push(serial)
    if ((bytes ?? origin ?? expanded ?? note) !== undefined) packed.rare.set(index, { bytes, origin, expanded, note })
  }
  return packed
}

export function unpack({ lanes, numbers, bodies, serials, rare }: PackedEntries): StoredEntry[] {
  return bodies.map((body, index) => {
    const { kind = 'message', channel } = lanes[numbers[index * 3 + 1] ?? 0] ?? {}
    const at = numbers[index * 3 + 2]
    const { bytes, origin, expanded, note } = (rare.size > 0 && rare.get(index)) || {}
    return {
      id: numbers[index * 3] ?? 0,
      kind,
      channel,
      at: Number.isNaN(at) ? undefined : at,
      body,
      serial: serials[index],
      bytes,
      origin,
      expanded,
      note,
    }
  })
}
