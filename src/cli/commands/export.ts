import { basename } from 'node:path'
import type { Command } from 'commander'
import { standalone, toWireLine } from '../../core/formats/wire-line.ts'
import { entryOfItem } from '../../main/capture/entry.ts'
import { plural } from '../../shared/text.ts'
import { assertDifferentFiles } from '../arguments.ts'
import type { CaptureOutput } from '../capture-output.ts'
import { printLines, terminalSafe, warn } from '../output.ts'
import { select, withSelectionOptions, type SelectionOptions } from '../selecting.ts'

async function toCapture(file: string, path: string, options: SelectionOptions): Promise<void> {
  await assertDifferentFiles(file, path)
  const { openCaptureOutput } = await import('../capture-output.ts')
  let output: CaptureOutput | undefined
  let count = 0
  try {
    for await (const { records, meta } of select(file, options)) {
      output ??= await openCaptureOutput(path, {
        name: `Part of ${meta?.name ?? basename(file)}`,
        source: meta?.source ?? 'import',
      })
      await output.capture.call(
        'append',
        records.map(({ item, at, note }) => entryOfItem(standalone(item), at, note)),
      )
      count += records.length
    }
  } finally {
    await output?.close()
  }
  warn(`Wrote ${plural(count, 'record')} to ${path}, encrypted as they were.`)
}

async function exportFile(file: string, options: SelectionOptions & { capture?: string }): Promise<void> {
  if (options.capture) return toCapture(file, options.capture, options)
  for await (const { records } of select(file, options))
    await printLines(records.map(({ item }) => terminalSafe(toWireLine(item))))
}

export function addExport(program: Command): void {
  withSelectionOptions(program.command('export'))
    .description('print the wire messages of a capture, still encrypted, or write them to a smaller capture')
    .argument('<file>', 'a capture or any known form; - for standard input')
    .option('--capture <out>', 'write this capture, instead of JSON Lines; an existing one is added to')
    .option('--json', 'accepted for uniformity: the output is always JSON Lines')
    .action(exportFile)
}
