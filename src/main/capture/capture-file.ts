import { closeSync, openSync, rmSync, statSync } from 'node:fs'
import { DatabaseSync } from 'node:sqlite'
import { asString } from '../../core/codec/json.ts'
import type { CaptureContents, CaptureMeta, Page, TransitionCount } from '../../shared/captures.ts'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { MAX_BOOKMARKS } from '../../shared/limits.ts'
import type { Marker } from '../../shared/markers.ts'
import { fileError } from '../storage/file-errors.ts'
import { CaptureReader } from './capture-reader.ts'
import { CaptureWriter } from './capture-writer.ts'
import { DeltaResolver } from './delta-resolver.ts'
import { bodyOf, type Entry, type StoredEntry } from './entry.ts'
import { pack, unpack, type PackedEntries } from './packed.ts'
import { createTables, readMeta } from './schema.ts'
import type { Selection } from './selection.ts'

/** `write` adds to the capture at `path`, or makes one there that `meta` describes. */
export type OpenRequest =
  | { mode: 'read'; path: string }
  | { mode: 'write'; path: string; meta: CaptureMeta }
  | { mode: 'memory'; meta: CaptureMeta }

/** A batch this small is garbage before it is ever copied to the old heap. */
const PACKED_AT_ONCE = 256
const SAFE_SETTINGS = 'PRAGMA trusted_schema = OFF; PRAGMA busy_timeout = 5000'
const IN_MEMORY = ':memory:'

/** Makes an empty file that only its owner can read; SQLite gives its side files the same mode. */
function createPrivately(path: string, flags: 'a' | 'wx'): void {
  try {
    closeSync(openSync(path, flags, 0o600))
  } catch (error) {
    throw fileError('write', path, error)
  }
}

function explain(error: unknown, path: string): ScopeError {
  if (error instanceof ScopeError) return error
  const cause = messageOf(error)
  if (cause.includes('not a database')) return new ScopeError('unreadable', `${path} is not a Channelscope capture.`)
  if (/malformed|corrupt|no such/.test(cause))
    return new ScopeError('unreadable', `${path} is damaged or cut short (${cause}).`)
  if (/disk is full|I\/O error/.test(cause))
    return new ScopeError('storage', `Cannot write ${path}: the disk is full or failing (${cause}).`)
  return new ScopeError('storage', `Cannot use ${path}: ${cause}.`)
}

/** One capture, used synchronously. The app keeps these in a worker; see `CaptureHost`. */
export class CaptureFile {
  readonly meta: CaptureMeta
  readonly #path: string
  readonly #database: DatabaseSync
  readonly #reader: CaptureReader
  readonly #deltas: DeltaResolver
  readonly #writer: CaptureWriter | undefined

  constructor(request: OpenRequest) {
    const path = request.mode === 'memory' ? IN_MEMORY : request.path
    this.#path = path
    // Opening and closing a file drops this process's locks on it, so only a missing one is touched.
    if (request.mode === 'write' && !statSync(path, { throwIfNoEntry: false })) createPrivately(path, 'a')
    let database: DatabaseSync | undefined
    try {
      database = new DatabaseSync(path, { readOnly: request.mode === 'read' })
      database.exec(SAFE_SETTINGS)
      if (request.mode !== 'read' && database.prepare('PRAGMA page_count').get()?.page_count === 0) {
        createTables(database, request.meta)
      }
      this.meta = readMeta(database, path)
      // With WAL, NORMAL survives a killed process whole, and a power cut loses only the last moments.
      if (request.mode === 'write') database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL')
      this.#writer = request.mode === 'read' ? undefined : new CaptureWriter(database)
    } catch (error) {
      database?.close()
      throw explain(error, path)
    }
    this.#database = database
    this.#reader = new CaptureReader(database)
    this.#deltas = new DeltaResolver(this.#reader)
  }

  append(entries: readonly Entry[]): number {
    return this.#write((writer) => writer.append(entries))
  }

  /** `append`, giving the capture's size after it. */
  record(entries: PackedEntries): { bytes: number } {
    this.append(unpack(entries))
    return { bytes: this.#explained(() => this.#reader.bytes()) }
  }

  fill(marker: number, entries: readonly Entry[], fill: Marker['fill']): void {
    this.#write((writer) => writer.fill(marker, entries, fill))
  }

  /** The one change that is made to a capture that was opened for reading. */
  setBookmark(entry: number, note: string | null): void {
    if (this.#writer) return this.#write((writer) => writer.setBookmark(entry, note))
    this.#explained(() => {
      const database = new DatabaseSync(this.#path)
      try {
        database.exec(SAFE_SETTINGS)
        new CaptureWriter(database).setBookmark(entry, note)
      } finally {
        database.close()
      }
    })
  }

  /** Each note, by the id of the entry that it is on. */
  bookmarks(): Map<number, string> {
    const { rows } = this.#read((reader) => reader.page({ kinds: ['bookmark'] }, 0, MAX_BOOKMARKS))
    return new Map(rows.map(bodyOf).map(({ entry, note }) => [Number(entry), asString(note) ?? '']))
  }

  contents(): CaptureContents & { bytes: number } {
    return this.#read((reader) => reader.contents(this.meta))
  }

  page(selection: Selection, from: number | 'end', count: number): Page<StoredEntry> {
    return this.#read((reader) => {
      const page = reader.page(selection, from, count)
      return { ...page, rows: this.#deltas.resolve(page.rows) }
    })
  }

  next(selection: Selection, after: number, limit?: number): StoredEntry[] {
    return this.#read((reader) => this.#deltas.resolve(reader.next(selection, after, limit)))
  }

  /** `next` for a long read, with how many entries the selection has in all. */
  nextPacked(selection: Selection, after: number): { total: number; entries: PackedEntries } {
    return this.#read((reader) => ({
      total: reader.page(selection, 0, 0).total,
      entries: pack(this.#deltas.resolve(reader.next(selection, after, PACKED_AT_ONCE))),
    }))
  }

  /** `next` for several selections at once, which saves a round trip to the worker for each. */
  nextOfEach(cursors: { selection: Selection; after: number }[]): StoredEntry[][] {
    return this.#read((reader) =>
      cursors.map(({ selection, after }) => this.#deltas.resolve(reader.next(selection, after))),
    )
  }

  /** Deltas among these are not expanded. */
  beside(selection: Selection, at: number, side: 'before' | 'after', limit: number): StoredEntry[] {
    return this.#read((reader) => reader.beside(selection, at, side, limit))
  }

  entry(id: number): StoredEntry {
    return this.#read((reader) => {
      const entry = reader.entry(id)
      this.#deltas.resolve([entry])
      return entry
    })
  }

  entries(ids: number[]): StoredEntry[] {
    return this.#read((reader) => this.#deltas.resolve(ids.map((id) => reader.entry(id))))
  }

  transitions(selection: Selection): TransitionCount[] {
    return this.#read((reader) => reader.transitions(selection))
  }

  /** Writes a consistent, compact copy to a new file, even while recording. */
  copyTo(path: string): void {
    createPrivately(path, 'wx')
    try {
      this.#database.prepare('VACUUM INTO ?').run(path)
    } catch (error) {
      rmSync(path, { force: true })
      throw explain(error, path)
    }
  }

  close(): void {
    try {
      // A finished capture is one file that can be copied, and read from a read-only disk.
      if (this.#writer) this.#database.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE')
    } catch {
      // Another process has it open. It stays in WAL mode, which reads just as well.
    }
    this.#database.close()
  }

  #read<Result>(query: (reader: CaptureReader) => Result): Result {
    return this.#explained(() => this.#reader.snapshot(() => query(this.#reader)))
  }

  #write<Result>(change: (writer: CaptureWriter) => Result): Result {
    const writer = this.#writer
    if (!writer) throw new ScopeError('read-only', `${this.#path} is open for reading only.`)
    return this.#explained(() => change(writer))
  }

  #explained<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw explain(error, this.#path)
    }
  }
}
