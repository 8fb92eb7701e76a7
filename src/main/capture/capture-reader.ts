import type { DatabaseSync, StatementSync } from 'node:sqlite'
import type { CaptureContents, CaptureMeta, Page, TransitionCount } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { startOf } from '../../shared/paging.ts'
import { ORIGINS } from '../../shared/records.ts'
import type { StoredEntry } from './entry.ts'
import { BLOCK_IDS } from './schema.ts'
import { selects, type Lane, type Selection } from './selection.ts'

interface EntryRow {
  id: number
  lane: number
  at: number | null
  body: string
  bytes: Uint8Array | null
  serial: string | null
  origin: string | null
}

/** Lanes go to SQL as one JSON array, so that each query is prepared once. */
const LANES = '(SELECT value FROM json_each(?))'
const idsOf = (lanes: Lane[]): string => JSON.stringify(lanes.map((lane) => lane.id))

/** A selection with one entry in this many is read faster in the table's order than through the index. */
const DENSE = 4

/** Queries on a capture. */
export class CaptureReader {
  readonly #database: DatabaseSync
  readonly #statements = new Map<string, StatementSync>()
  #allLanes: Lane[] | undefined

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  /** Runs `query` in one transaction, so that counts and rows agree while another process is recording. */
  snapshot<Result>(query: () => Result): Result {
    this.#allLanes = undefined
    this.#database.exec('BEGIN')
    try {
      return query()
    } finally {
      this.#database.exec('COMMIT')
    }
  }

  contents(meta: CaptureMeta): CaptureContents & { bytes: number } {
    const counts = new Map<string | null, number>()
    for (const { kind, channel, count } of this.#lanes()) {
      const messages = kind === 'message' || kind === 'change' ? count : 0
      // A transient publish leaves frames on a channel that was never watched.
      if ((channel !== null && kind !== 'data-frame') || messages > 0)
        counts.set(channel, (counts.get(channel) ?? 0) + messages)
    }
    const channels = [...counts].map(([channel, messages]) => ({ ...(channel !== null && { channel }), messages }))
    const [last] = this.#all<{ at: number | null }>(
      `SELECT at FROM entries WHERE lane NOT IN (SELECT id FROM lanes WHERE kind = 'bookmark') ORDER BY id DESC LIMIT 1`,
    )
    return {
      ...meta,
      channels,
      messages: channels.reduce((sum, { messages }) => sum + messages, 0),
      bytes: this.bytes(),
      bookmarks: this.#lanes({ kinds: ['bookmark'] }).reduce((sum, { count }) => sum + count, 0),
      ...(last?.at && { lastAt: last.at }),
    }
  }

  bytes(): number {
    return (
      this.#all<{ n: number }>('SELECT page_count * page_size AS n FROM pragma_page_count, pragma_page_size')[0]?.n ?? 0
    )
  }

  /** `count` entries from position `from` of a selection, or its last ones. The cost does not grow with `from`. */
  page(selection: Selection, from: number | 'end', count: number): Page<StoredEntry> {
    const lanes = this.#lanes(selection)
    if (selection.serial !== undefined) return this.#pageOfSerial(lanes, selection.serial, from, count)
    const total = lanes.reduce((sum, lane) => sum + lane.count, 0)
    const start = startOf(from, count, total)
    const wanted = Math.min(count, total - start)
    if (wanted <= 0) return { total, from: start, rows: [] }

    const blocks = this.#all<{ block: number; count: number }>(
      `SELECT block, sum(count) AS count FROM blocks WHERE lane IN ${LANES} GROUP BY block ORDER BY block`,
      idsOf(lanes),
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
    if (selection.serial !== undefined) return this.#ofSerial(lanes, selection.serial, after, limit, 0)
    const [found] = this.#all<{ id: number | null }>(
      'SELECT min((SELECT min(id) FROM entries WHERE lane = value AND id > ?)) AS id FROM json_each(?)',
      after,
      idsOf(lanes),
    )
    if (typeof found?.id !== 'number') return []
    const end = found.id + Math.max(BLOCK_IDS, limit)
    const count = (some: Lane[]): number => some.reduce((sum, lane) => sum + lane.count, 0)
    if (count(lanes) * DENSE < count(this.#lanes())) return this.#between(lanes, found.id, end, limit, 0)
    return this.#entries(this.#denseRows(found.id, end, idsOf(lanes), limit))
  }

  /** Up to `limit` entries of a selection on one side of the id `at`, nearest first. Meant for few lanes. */
  beside(selection: Selection, at: number, side: 'before' | 'after', limit: number): StoredEntry[] {
    const sql = `SELECT * FROM entries WHERE lane = ? AND id ${side === 'before' ? '< ? ORDER BY id DESC' : '> ? ORDER BY id'} LIMIT ?`
    const rows = this.#lanes(selection).flatMap((lane) => this.#all<EntryRow>(sql, lane.id, at, limit))
    return this.#entries(rows.sort((one, other) => Math.abs(one.id - at) - Math.abs(other.id - at)).slice(0, limit))
  }

  entry(id: number): StoredEntry {
    const [entry] = this.#entries(this.#all<EntryRow>('SELECT * FROM entries WHERE id = ?', id))
    if (!entry) throw new ScopeError('not-found', `The capture has no entry ${id}.`)
    return entry
  }

  transitions(selection: Selection): TransitionCount[] {
    return this.#all<TransitionCount>(
      `SELECT CAST(body ->> 'previous' AS TEXT) AS "from", CAST(body ->> 'current' AS TEXT) AS "to", count(*) AS count
       FROM entries WHERE lane IN ${LANES} GROUP BY 1, 2`,
      idsOf(this.#lanes(selection)),
    )
  }

  #pageOfSerial(lanes: Lane[], serial: string, from: number | 'end', count: number): Page<StoredEntry> {
    const sql = `SELECT count(*) AS total FROM entries INDEXED BY entries_by_serial WHERE serial = ? AND lane IN ${LANES}`
    const total = this.#all<{ total: number }>(sql, serial, idsOf(lanes))[0]?.total ?? 0
    const start = startOf(from, count, total)
    return { total, from: start, rows: this.#ofSerial(lanes, serial, 0, count, start) }
  }

  #ofSerial(lanes: Lane[], serial: string, after: number, limit: number, skip: number): StoredEntry[] {
    const sql = `SELECT * FROM entries INDEXED BY entries_by_serial
                 WHERE serial = ? AND lane IN ${LANES} AND id > ? ORDER BY id LIMIT ? OFFSET ?`
    return this.#entries(this.#all<EntryRow>(sql, serial, idsOf(lanes), after, limit, skip))
  }

  /** Making an object for each row costs three times what reading it does, so SQLite joins them into two texts. */
  #denseRows(...parameters: [low: number, high: number, lanes: string, limit: number]): EntryRow[] {
    const rows = `SELECT * FROM entries NOT INDEXED WHERE id >= ? AND id < ? AND lane IN ${LANES} ORDER BY id LIMIT ?`
    const [joined] = this.#all<{ heads: string; bodies: string | null; withBytes: number }>(
      `SELECT json_group_array(json_array(id, lane, at, serial, origin)) AS heads,
              group_concat(body, char(10)) AS bodies, count(bytes) AS withBytes FROM (${rows})`,
      ...parameters,
    )
    const heads: [number, number, number | null, string | null, string | null][] = JSON.parse(joined?.heads ?? '[]')
    const bodies = joined?.bodies?.split('\n') ?? []
    // Our own bodies hold no line break, but someone else's may.
    if (joined?.withBytes || bodies.length !== heads.length) return this.#all<EntryRow>(rows, ...parameters)
    return heads.map(([id, lane, at, serial, origin], index) => ({
      id,
      lane,
      at,
      body: bodies[index] ?? '',
      bytes: null,
      serial,
      origin,
    }))
  }

  #between(lanes: Lane[], low: number, high: number, limit: number, skip: number): StoredEntry[] {
    // The inner query is answered by the index alone, so skipped entries are never loaded.
    const sql = `SELECT * FROM entries WHERE id IN (
                   SELECT id FROM entries INDEXED BY entries_by_lane
                   WHERE lane IN ${LANES} AND id >= ? AND id < ? ORDER BY id LIMIT ? OFFSET ?
                 ) ORDER BY id`
    return this.#entries(this.#all<EntryRow>(sql, idsOf(lanes), low, high, limit, skip))
  }

  #entries(rows: EntryRow[]): StoredEntry[] {
    const laneById = new Map(rows.length > 0 ? this.#lanes().map((lane) => [lane.id, lane]) : [])
    const entries: StoredEntry[] = []
    for (const { id, lane: laneId, at, body, bytes, serial, origin } of rows) {
      const lane = laneById.get(laneId)
      if (!lane) continue
      entries.push({
        id,
        kind: lane.kind,
        channel: lane.channel ?? undefined,
        at: at ?? undefined,
        body,
        bytes: bytes ?? undefined,
        serial: serial ?? undefined,
        origin: origin === null ? undefined : ORIGINS.find((known) => known === origin),
      })
    }
    return entries
  }

  #lanes(selection?: Selection): Lane[] {
    const lanes = (this.#allLanes ??= this.#all<Lane>(
      'SELECT id, kind, CAST(channel AS TEXT) AS channel, CAST(count AS INTEGER) AS count FROM lanes',
    ))
    return selection ? lanes.filter((lane) => selects(selection, lane)) : lanes
  }

  #all<Row>(sql: string, ...parameters: (number | string)[]): Row[] {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql)
    this.#statements.set(sql, statement)
    return statement.all(...parameters) as Row[]
  }
}
