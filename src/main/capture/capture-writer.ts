import type { DatabaseSync, StatementSync } from 'node:sqlite'
import { ScopeError } from '../../shared/errors.ts'
import { MAX_BOOKMARKS } from '../../shared/limits.ts'
import type { Marker } from '../../shared/markers.ts'
import type { Entry, EntryKind } from './entry.ts'
import { BLOCK_IDS, IDS_BEFORE_MARKER } from './schema.ts'

const SQL = {
  lastId: 'SELECT coalesce(max(id), 0) AS id FROM entries',
  firstIdFrom: 'SELECT min(id) AS id FROM entries WHERE id > ?',
  findLane: 'SELECT id FROM lanes WHERE kind = ? AND channel IS ?',
  findMessage: 'SELECT 1 FROM entries INDEXED BY entries_by_serial WHERE serial = ? AND lane = ? LIMIT 1',
  addLane: 'INSERT INTO lanes (kind, channel) VALUES (?, ?)',
  addEntry: 'INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)',
  setFill: `UPDATE entries SET body = json_set(body, '$.fill', json(?)) WHERE id = ?`,
  findBookmark: `SELECT id FROM entries WHERE lane = ? AND body ->> 'entry' = ?`,
  countOfLane: 'SELECT count FROM lanes WHERE id = ?',
  removeEntry: 'DELETE FROM entries WHERE id = ?',
  countLane: 'UPDATE lanes SET count = count + ? WHERE id = ?',
  countBlock: 'INSERT INTO blocks VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count',
}

/** Adds to a capture, a batch to a transaction, keeping its counts in step. */
export class CaptureWriter {
  readonly #database: DatabaseSync
  readonly #sql: Record<keyof typeof SQL, StatementSync>
  readonly #laneIds = new Map<string, number>()
  /** Entries added to `#block` and not yet counted, by lane. */
  readonly #uncounted = new Map<number, number>()
  #block = 0

  constructor(database: DatabaseSync) {
    this.#database = database
    const statements = Object.entries(SQL).map(([name, sql]) => [name, database.prepare(sql)])
    this.#sql = Object.fromEntries(statements)
  }

  /** Gives the id of the last. */
  append(entries: readonly Entry[]): number {
    return this.#transaction(() => {
      let id = Number(this.#sql.lastId.get()?.id)
      for (const entry of entries) {
        this.#insert((id += entry.kind === 'marker' ? IDS_BEFORE_MARKER : 1), entry)
        if (entry.note !== undefined) this.#insertBookmark(++id, id - 1, entry.note)
      }
      return id
    })
  }

  /** Puts `entries`, newest first, before a marker and before any put there earlier, and notes how the filling stands. */
  fill(marker: number, entries: readonly Entry[], fill: Marker['fill']): void {
    this.#transaction(() => {
      const floor = marker - IDS_BEFORE_MARKER
      let id = Number(this.#sql.firstIdFrom.get(floor)?.id)
      if (id - entries.length <= floor) throw new ScopeError('storage', 'There is no more room before this marker.')
      for (const entry of entries) this.#insert(--id, entry)
      this.#sql.setFill.run(JSON.stringify(fill), marker)
    })
  }

  /** Replaces the bookmark on an entry. A null note leaves none. */
  setBookmark(entry: number, note: string | null): void {
    this.#transaction(() => {
      const lane = this.#laneOf('bookmark', undefined)
      const id = Number(this.#sql.lastId.get()?.id) + 1
      for (const old of this.#sql.findBookmark.all(lane, entry)) {
        this.#sql.removeEntry.run(Number(old.id))
        this.#sql.countLane.run(-1, lane)
        this.#sql.countBlock.run(lane, Math.floor(Number(old.id) / BLOCK_IDS), -1)
      }
      if (note !== null) this.#insertBookmark(id, entry, note)
    })
  }

  #insertBookmark(id: number, entry: number, note: string): void {
    this.#storeCounts()
    if (Number(this.#sql.countOfLane.get(this.#laneOf('bookmark', undefined))?.count) >= MAX_BOOKMARKS)
      throw new ScopeError('invalid', `A capture holds at most ${MAX_BOOKMARKS} bookmarks.`)
    this.#insert(id, { kind: 'bookmark', body: JSON.stringify({ entry, note }) })
  }

  #transaction<Result>(work: () => Result): Result {
    this.#database.exec('BEGIN IMMEDIATE')
    try {
      const result = work()
      this.#storeCounts()
      this.#database.exec('COMMIT')
      return result
    } catch (error) {
      // Lanes made in this transaction go with it.
      this.#laneIds.clear()
      this.#uncounted.clear()
      try {
        this.#database.exec('ROLLBACK')
      } catch {
        // SQLite has rolled back by itself, as it does when the disk is full.
      }
      throw error
    }
  }

  #insert(id: number, entry: Entry): void {
    const block = Math.floor(id / BLOCK_IDS)
    if (block !== this.#block) this.#storeCounts()
    this.#block = block
    const lane = this.#laneOf(this.#kindOf(entry), entry.channel)
    this.#sql.addEntry.run(
      id,
      lane,
      entry.at ?? null,
      entry.body,
      entry.bytes ?? null,
      entry.serial ?? null,
      entry.origin ?? null,
    )
    this.#uncounted.set(lane, (this.#uncounted.get(lane) ?? 0) + 1)
  }

  /** A change to a message that was never seen stands in for it, so that a folded list still shows it. */
  #kindOf({ kind, channel, serial }: Entry): EntryKind {
    if (kind !== 'change') return kind
    return serial !== undefined && this.#sql.findMessage.get(serial, this.#laneOf('message', channel))
      ? kind
      : 'message'
  }

  #storeCounts(): void {
    for (const [lane, count] of this.#uncounted) {
      this.#sql.countLane.run(count, lane)
      this.#sql.countBlock.run(lane, this.#block, count)
    }
    this.#uncounted.clear()
  }

  #laneOf(kind: EntryKind, channel: string | undefined): number {
    const name = channel === undefined ? kind : `${kind} ${channel}`
    let id = this.#laneIds.get(name)
    if (id === undefined) {
      const { findLane, addLane } = this.#sql
      id = Number(findLane.get(kind, channel ?? null)?.id ?? addLane.run(kind, channel ?? null).lastInsertRowid)
      this.#laneIds.set(name, id)
    }
    return id
  }
}
