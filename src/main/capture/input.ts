import { createReadStream, createWriteStream } from 'node:fs'
import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { CHUNK_BYTES, chunksOf, gunzip, isGzip, peek, type Chunks } from '../../core/formats/bytes.ts'
import { itemsAmong } from '../../core/formats/interpreter.ts'
import { readItems, type ReadBatch } from '../../core/formats/read.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import { ScopeError } from '../../shared/errors.ts'
import { fileError } from '../storage/file-errors.ts'
import { EVENT_ENTRY_KINDS, eventOfEntry } from './entry-events.ts'
import { ITEM_ENTRY_KINDS } from './entry.ts'
import { isSqlite, SQLITE_HEADER_BYTES } from './sniff.ts'

/** Something to read messages from: a capture, or any form that `formats` knows. */
export interface Input {
  name: string
  /** Set when it is a regular file, which SQLite can open where it lies. */
  path?: string
  size?: number
  chunks: Chunks
  /** Of a capture, reads the frames, markers and states too. */
  withFrames?: boolean
}

export interface InputBatch extends ReadBatch {
  /** Set when the input is a capture. */
  meta?: CaptureMeta
}

export async function fileInput(path: string): Promise<Input> {
  const status = await stat(path).catch((error: unknown) => {
    throw fileError('read', path, error)
  })
  async function* chunks(): Chunks {
    // Each read is a wait for another thread, so few are made.
    for await (const bytes of createReadStream(path, { highWaterMark: 8 * CHUNK_BYTES })) yield* chunksOf(bytes)
  }
  return { name: path, ...(status.isFile() && { path, size: status.size }), chunks: chunks() }
}

export async function isCaptureFile(path: string): Promise<boolean> {
  const input = await fileInput(path)
  if (!input.path) return false
  try {
    for await (const chunk of input.chunks) return isSqlite(chunk)
  } catch (error) {
    throw fileError('read', path, error)
  }
  return false
}

async function* captureBatches(path: string, { withFrames }: Input): AsyncIterable<InputBatch> {
  // SQLite loads only for a capture.
  const { CaptureFile } = await import('./capture-file.ts')
  const file = new CaptureFile({ mode: 'read', path })
  const forms = new Set(['a capture'])
  try {
    const notes = file.bookmarks()
    for (let after: number | undefined = 0; after !== undefined;) {
      const entries = file.next({ kinds: withFrames ? EVENT_ENTRY_KINDS : ITEM_ENTRY_KINDS }, after)
      const events = entries.map((entry) => eventOfEntry(entry, notes.get(entry.id)))
      const items = itemsAmong(events)
      yield { events, items, problems: [], forms, notes: new Set(), meta: file.meta }
      after = entries.at(-1)?.id
    }
  } finally {
    file.close()
  }
}

/** SQLite reads only files, so a capture from a pipe or an archive is put in one for the while. */
async function* spooledCaptureBatches(chunks: Chunks, input: Input): AsyncIterable<InputBatch> {
  const folder = await mkdtemp(join(tmpdir(), 'channelscope-'))
  try {
    const path = join(folder, 'capture')
    await pipeline(chunks, createWriteStream(path, { mode: 0o600 }))
    yield* captureBatches(path, input)
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

async function* formBatches(name: string, chunks: Chunks): AsyncIterable<InputBatch> {
  try {
    yield* readItems(chunks)
  } catch (error) {
    if (!(error instanceof ScopeError)) throw error
    throw new ScopeError(error.code, `Cannot read ${name}. ${error.message}`)
  }
}

const hasHeader = (head: Buffer): boolean => head.length >= SQLITE_HEADER_BYTES

/** Every message of an input, in order. What it is is told by its content. */
export async function* readInput(input: Input): AsyncIterable<InputBatch> {
  try {
    if (input.path && (await isCaptureFile(input.path))) return yield* captureBatches(input.path, input)
    const packed = await peek(input.chunks, hasHeader)
    const { head, chunks } = isGzip(packed.head) ? await peek(gunzip(packed.chunks), hasHeader) : packed
    yield* isSqlite(head) ? spooledCaptureBatches(chunks, input) : formBatches(input.name, chunks)
  } catch (error) {
    throw fileError('read', input.name, error)
  }
}
