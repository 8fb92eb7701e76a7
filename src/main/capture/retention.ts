import { existsSync } from 'node:fs'
import type { CaptureLibrary } from './library.ts'

/**
 * Deletes the oldest recordings until the rest fit in `keepBytes`. It spares imports, captures with bookmarks, and any
 * that has a write-ahead log, which some process may still be recording.
 */
export async function applyRetention(library: CaptureLibrary, keepBytes: number): Promise<number> {
  const recordings = (await library.list()).captures.filter(
    ({ place, source }) => place === 'library' && source !== 'import',
  )
  let [total, deleted] = [0, 0]
  for (const { id, bytes, path, bookmarks } of recordings) {
    if ((total += bytes) <= keepBytes || bookmarks > 0 || existsSync(`${path}-wal`)) continue
    await library.remove(id)
    deleted++
  }
  return deleted
}
