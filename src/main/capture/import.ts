import { basename } from 'node:path'
import type { ImportResult } from '../../shared/captures.ts'
import { entryOfItem } from './entry.ts'
import { readInput, type Input } from './input.ts'
import type { CaptureLibrary } from './library.ts'

const LISTED_PROBLEMS = 50

/** Reads an input into a capture in memory, so that every view works on it and nothing reaches the disk. */
export async function importToScratch(library: CaptureLibrary, input: Input): Promise<ImportResult> {
  const { id, capture } = await library.createScratch({
    name: basename(input.name),
    createdAt: Date.now(),
    source: 'import',
  })
  const result: ImportResult = { capture: id, forms: [], records: 0, problems: [], problemCount: 0 }
  try {
    for await (const { items, problems, forms } of readInput(input)) {
      await capture.call(
        'append',
        items.map((item) => entryOfItem(item)),
      )
      result.forms = [...forms]
      result.records += items.length
      result.problems.push(...problems.slice(0, LISTED_PROBLEMS - result.problems.length))
      result.problemCount += problems.length
    }
  } catch (error) {
    await library.release(id)
    throw error
  }
  return result
}
