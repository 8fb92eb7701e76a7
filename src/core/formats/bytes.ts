import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { MAX_DECOMPRESSED_BYTES } from '../../shared/limits.ts'
import { formatBytes } from '../../shared/text.ts'

export type Chunks = AsyncIterable<Uint8Array>

/** Text past 128 KiB gets memory of its own from the system each time, which halves the speed of reading. */
export const CHUNK_BYTES = 64 * 1024

export async function* chunksOf(bytes: Uint8Array): Chunks {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES)
}

/** Looks at the start, until that is `enough` or all there is. `chunks` still gives everything. */
export async function peek(
  source: Chunks,
  enough: (head: Buffer) => boolean,
): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]()
  let head = Buffer.alloc(0)
  while (head.length === 0 || !enough(head)) {
    const next = await iterator.next()
    if (next.done) break
    head = Buffer.concat([head, next.value])
  }
  async function* replay(): Chunks {
    try {
      if (head.length > 0) yield head
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value
    } finally {
      await iterator.return?.()
    }
  }
  return { head, chunks: replay() }
}

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b

export async function* gunzip(source: Chunks, limit = MAX_DECOMPRESSED_BYTES): Chunks {
  const inflated = pipeline(Readable.from(source), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
  let total = 0
  try {
    for await (const chunk of inflated as Chunks) {
      total += chunk.length
      if (total > limit) throw new ScopeError('unreadable', `It unpacks to more than ${formatBytes(limit)}.`)
      yield chunk
    }
  } catch (error) {
    if (error instanceof ScopeError) throw error
    throw new ScopeError('unreadable', `Its gzip data is damaged or cut short (${messageOf(error)}).`)
  }
}
