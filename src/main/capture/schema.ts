import type { DatabaseSync } from 'node:sqlite'
import { z } from 'zod'
import type { CaptureMeta } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { PROFILE_COLOURS } from '../../shared/profile-look.ts'

const CAPTURE_VERSION = 1
/** "CHSC" */
const APPLICATION_ID = 0x43_48_53_43
/** Entries are counted in blocks of this many ids, so that the nth of any view is found without a scan. */
export const BLOCK_IDS = 4096
/** A marker leaves this many ids free before it, so that history can be put in its place later. */
export const IDS_BEFORE_MARKER = 2 ** 22

// docs/stored-files.md describes these tables.
const TABLES = `
  CREATE TABLE meta (key TEXT PRIMARY KEY, value ANY NOT NULL) STRICT;
  CREATE TABLE lanes (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, channel TEXT, count INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE TABLE entries (
    id INTEGER PRIMARY KEY, lane INTEGER NOT NULL, at INTEGER, body TEXT NOT NULL, bytes BLOB,
    serial TEXT, origin TEXT
  ) STRICT;
  CREATE INDEX entries_by_lane ON entries (lane);
  CREATE INDEX entries_by_serial ON entries (serial, lane) WHERE serial IS NOT NULL;
  CREATE TABLE blocks (
    lane INTEGER NOT NULL, block INTEGER NOT NULL, count INTEGER NOT NULL, PRIMARY KEY (lane, block)
  ) STRICT, WITHOUT ROWID;
`
const TABLE_NAMES = 'blocks,entries,lanes,meta'

const metaSchema = z.object({
  name: z.string(),
  createdAt: z.number(),
  source: z.enum(['live', 'demo', 'import']),
  colour: z.enum(PROFILE_COLOURS).optional(),
})

export function createTables(database: DatabaseSync, meta: CaptureMeta): void {
  // Large pages take a quarter of the system calls to write.
  database.exec('PRAGMA page_size = 16384')
  database.exec(`BEGIN; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${CAPTURE_VERSION}; ${TABLES}`)
  const insert = database.prepare('INSERT INTO meta VALUES (?, ?)')
  for (const [key, value] of Object.entries(meta)) if (value !== undefined) insert.run(key, value)
  database.exec('COMMIT')
}

/** Checks that the file is a capture that this version can read. It may come from someone else. */
export function readMeta(database: DatabaseSync, path: string): CaptureMeta {
  if (database.prepare('PRAGMA application_id').get()?.application_id !== APPLICATION_ID) {
    throw new ScopeError('unreadable', `${path} is a SQLite database, but not a Channelscope capture.`)
  }
  const version = Number(database.prepare('PRAGMA user_version').get()?.user_version)
  if (version > CAPTURE_VERSION) {
    const versions = `format ${version}; this one reads up to ${CAPTURE_VERSION}`
    throw new ScopeError('newer-version', `${path} is from a newer Channelscope (${versions}). Upgrade to open it.`)
  }
  // A view or a trigger would run its author's SQL under our queries.
  const objects = database
    .prepare(`SELECT name FROM sqlite_schema WHERE type <> 'index' AND name NOT LIKE 'sqlite%' ORDER BY name`)
    .all()
  const plain = database
    .prepare(
      `SELECT count(*) AS n FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND name NOT LIKE 'sqlite%'`,
    )
    .get()
  if (objects.map((row) => row.name).join() === TABLE_NAMES && plain?.n === objects.length) {
    const rows = database.prepare('SELECT key, value FROM meta').all()
    const meta = metaSchema.safeParse(Object.fromEntries(rows.map((row) => [row.key, row.value])))
    if (meta.success) return meta.data
  }
  throw new ScopeError('unreadable', `${path} does not have a capture's tables; it was changed by something else.`)
}
