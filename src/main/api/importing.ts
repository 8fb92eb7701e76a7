import { basename, join, resolve } from 'node:path'
import type { Opened } from '../../shared/captures.ts'
import { MAX_UPLOAD_BYTES } from '../../shared/limits.ts'
import { emptyReport, importBatch } from '../capture/import.ts'
import { fileInput, isCaptureFile, readInput, type Input } from '../capture/input.ts'
import { PreferenceStore } from '../profiles/preferences.ts'
import type { Context } from './context.ts'

/**
 * Starts reading an input into a capture, so that every view works on it. It throws at once for an input of no
 * known form. A small one is held in memory, and reaches the disk only if the operator keeps it.
 */
export async function startImport({ library, jobs, emit }: Context, input: Input): Promise<Opened> {
  const batches = readInput(input)[Symbol.asyncIterator]()
  let next = await batches.next()
  const meta = { name: basename(input.name), createdAt: Date.now(), source: 'import' } as const
  const { id, capture } = await ((input.size ?? 0) > MAX_UPLOAD_BYTES
    ? library.create(meta)
    : library.createScratch(meta))
  const report = emptyReport()
  const job = jobs.start({ capture: id, report }, async (progress) => {
    try {
      for (; !next.done; next = await batches.next()) {
        await importBatch(capture, next.value, report)
        if (!progress(report.records)) break
      }
    } finally {
      await batches.return?.()
      emit({ type: 'captures' })
    }
  })
  return { capture: id, job: job.id }
}

/** A capture opens where it lies; any other form is imported. */
export async function openPath(context: Context, path: string): Promise<Opened> {
  const { library, home, emit } = context
  const opened = (await isCaptureFile(path))
    ? { capture: await library.openFile(path) }
    : await startImport(context, await fileInput(path))
  // A list of recent files that cannot be written is no reason not to show this one.
  if (!resolve(path).startsWith(join(home.path, 'captures')))
    await new PreferenceStore(home).noteOpened(resolve(path)).catch(() => {})
  emit({ type: 'captures' })
  return opened
}
