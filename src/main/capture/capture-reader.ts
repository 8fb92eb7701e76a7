import type { DatabaseSync } from 'node:sqlite'
import type { CaptureContents, CaptureMeta, Page, TransitionCount } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { StoredEntry } from './entry.ts'
import { BLOCK_IDS } from './schema.ts'
import { selects, type Lane, type Selection } from './selection.ts'

interface EntryRow {
  id: number
  lane: number
  at: number | null
  body: string
  bytes: Uint8Array | null
}

const idsOf = (lanes: Lane[]): string => lanes.map((lane) => Number(lane.id)).join()

/** Queries on a capture. */
export class CaptureReader {
  readonly #database: DatabaseSync

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  contents(meta: CaptureMeta): CaptureContents {
    const counts = new Map<string | null, number>()
    for (const { kind, channel, count } of this.#lanes()) {
      if (channel !== null || kind === 'message') {
        counts.set(channel, (counts.get(channel) ?? 0) + (kind === 'message' ? count : 0))
      }
    }
    const channels = [...counts].map(([channel, messages]) => ({ ...(channel !== null && { channel }), messages }))
    const [last] = this.#all<{ at: number | null }>('SELECT at FROM entries ORDER BY id DESC LIMIT 1')
    return {
      ...meta,
      channels,
      messages: channels.reduce((sum, { messages }) => sum + messages, 0),
      ...(last?.at && { lastAt: last.at }),
    }
  }

  /** `count` entries from position `from` of a selection, or its last ones. The cost does not grow with `from`. */
  page(selection: Selection, from: number | 'end', count: number): Page<StoredEntry> {
    const lanes = this.#lanes(selection)
    const total = lanes.reduce((sum, lane) => sum + lane.count, 0)
    const start = from === 'end' ? Math.max(0, total - count) : Math.min(from, total)
    const wanted = Math.min(count, total - start)
    if (wanted <= 0) return { total, from: start, rows: [] }

    const blocks = this.#all<{ block: number; count: number }>(
      `SELECT block, sum(count) AS count FROM blocks WHERE lane IN (${idsOf(lanes)}) GROUP BY block ORDER BY block`,
    )
    let passed = 0
    let first = { block: 0, skip: 0 }
    let lastBlock = 0
    for (const { block, count: inBlock } of blocks) {
      if (passed <= start) first = { block, skip: start - passed }
      passed += inBlock
      lastBlock = block
      if (passed >= start + wanted) break
    }
    const rows = this.#between(lanes, first.block * BLOCK_IDS, (lastBlock + 1) * BLOCK_IDS, wanted, first.skip)
    return { total, from: start, rows }
  }

  /** For reading a selection through: some of its entries after the id `after`, and none only at its end. */
  next(selection: Selection, after: number, limit = 1024): StoredEntry[] {
    const lanes = this.#lanes(selection)
    const [found] = this.#all<{ id: number | null }>(
      `SELECT min((SELECT min(id) FROM entries WHERE lane = lanes.id AND id > ?)) AS id
       FROM lanes WHERE id IN (${idsOf(lanes)})`,
      after,
    )
    return typeof found?.id === 'number'
      ? this.#between(lanes, found.id, found.id + Math.max(BLOCK_IDS, limit), limit, 0)
      : []
  }

  entry(id: number): StoredEntry {
    const [entry] = this.#entries(this.#lanes(), this.#all<EntryRow>('SELECT * FROM entries WHERE id = ?', id))
    if (!entry) throw new ScopeError('not-found', `The capture has no entry ${id}.`)
    return entry
  }

  transitions(selection: Selection): TransitionCount[] {
    return this.#all<TransitionCount>(
      `SELECT CAST(body ->> 'previous' AS TEXT) AS "from", CAST(body ->> 'current' AS TEXT) AS "to", count(*) AS count
       FROM entries WHERE lane IN (${idsOf(this.#lanes(selection))}) GROUP BY 1, 2`,
    )
  }

  #between(lanes: Lane[], low: number, high: number, limit: number, skip: number): StoredEntry[] {
    // The inner query is answered by the index alone, so skipped entries are never loaded.
    const rows = this.#all<EntryRow>(
      `SELECT * FROM entries WHERE id IN (
         SELECT id FROM entries INDEXED BY entries_by_lane
         WHERE lane IN (${idsOf(lanes)}) AND id >= ? AND id < ? ORDER BY id LIMIT ? OFFSET ?
       ) ORDER BY id`,
      low,
      high,
      limit,
      skip,
    )
    return this.#entries(lanes, rows)
  }

  #entries(lanes: Lane[], rows: EntryRow[]): StoredEntry[] {
    const laneById = new Map(lanes.map((lane) => [lane.id, lane]))
    return rows.flatMap(({ id, lane: laneId, at, body, bytes }) => {
      const lane = laneById.get(laneId)
      if (!lane) return []
      return {
        id,
        kind: lane.kind,
        channel: lane.channel ?? undefined,
        at: at ?? undefined,
        body,
        bytes: bytes ?? undefined,
      }
    })
  }

  #lanes(selection?: Selection): Lane[] {
    const lanes = this.#all<Lane>(
      'SELECT id, kind, CAST(channel AS TEXT) AS channel, CAST(count AS INTEGER) AS count FROM lanes',
    )
    return selection ? lanes.filter((lane) => selects(selection, lane)) : lanes
  }

  #all<Row>(sql: string, ...parameters: number[]): Row[] {
    return this.#database.prepare(sql).all(...parameters) as Row[]
  }
}
