import type { DatabaseSync, StatementSync } from 'node:sqlite'
import type { Entry } from './entry.ts'
import { BLOCK_IDS } from './schema.ts'

/** Appends to a capture, a batch to a transaction, keeping its counts in step. */
export class CaptureWriter {
  readonly #database: DatabaseSync
  readonly #laneIds = new Map<string, number>()
  readonly #statements: Record<
    'lastId' | 'findLane' | 'addLane' | 'addEntry' | 'countLane' | 'countBlock',
    StatementSync
  >

  constructor(database: DatabaseSync) {
    this.#database = database
    this.#statements = {
      lastId: database.prepare('SELECT coalesce(max(id), 0) AS id FROM entries'),
      findLane: database.prepare('SELECT id FROM lanes WHERE kind = ? AND channel IS ?'),
      addLane: database.prepare('INSERT INTO lanes (kind, channel) VALUES (?, ?)'),
      addEntry: database.prepare('INSERT INTO entries VALUES (?, ?, ?, ?, ?)'),
      countLane: database.prepare('UPDATE lanes SET count = count + ? WHERE id = ?'),
      countBlock: database.prepare(
        'INSERT INTO blocks VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count',
      ),
    }
  }

  append(entries: readonly Entry[]): void {
    this.#database.exec('BEGIN IMMEDIATE')
    try {
      this.#insert(entries)
      this.#database.exec('COMMIT')
    } catch (error) {
      // Lanes made in this transaction go with it.
      this.#laneIds.clear()
      try {
        this.#database.exec('ROLLBACK')
      } catch {
        // SQLite has rolled back by itself, as it does when the disk is full.
      }
      throw error
    }
  }

  #insert(entries: readonly Entry[]): void {
    const counts = new Map<number, number>()
    let id = Number(this.#statements.lastId.get()?.id)
    for (const entry of entries) {
      if ((id + 1) % BLOCK_IDS === 0) this.#storeCounts(counts, id)
      const lane = this.#laneOf(entry)
      this.#statements.addEntry.run(++id, lane, entry.at ?? null, entry.body, entry.bytes ?? null)
      counts.set(lane, (counts.get(lane) ?? 0) + 1)
    }
    this.#storeCounts(counts, id)
  }

  #storeCounts(counts: Map<number, number>, idInBlock: number): void {
    for (const [lane, count] of counts) {
      this.#statements.countLane.run(count, lane)
      this.#statements.countBlock.run(lane, Math.floor(idInBlock / BLOCK_IDS), count)
    }
    counts.clear()
  }

  #laneOf({ kind, channel }: Entry): number {
    const name = channel === undefined ? kind : `${kind} ${channel}`
    let id = this.#laneIds.get(name)
    if (id === undefined) {
      const { findLane, addLane } = this.#statements
      id = Number(findLane.get(kind, channel ?? null)?.id ?? addLane.run(kind, channel ?? null).lastInsertRowid)
      this.#laneIds.set(name, id)
    }
    return id
  }
}
