import { basename } from 'node:path'
import type { Command } from 'commander'
import { emptyReport, importBatch } from '../../main/capture/import.ts'
import type { Input } from '../../main/capture/input.ts'
import { formatCount, plural } from '../../shared/text.ts'
import { assertDifferentFiles, inputOf } from '../arguments.ts'
import type { CaptureOutput } from '../capture-output.ts'
import { Exit, interrupted } from '../exit.ts'
import { jsonOption, report, showProgress, warn, type OutputOptions } from '../output.ts'
import { readReporting } from '../reading.ts'

async function importFiles(files: string[], options: OutputOptions & { capture: string }): Promise<void> {
  const inputs: Input[] = []
  for (const file of files) inputs.push(await inputOf(file))
  for (const file of files) await assertDifferentFiles(file, options.capture)
  const { openCaptureOutput } = await import('../capture-output.ts')
  let cancelled = false
  void interrupted().then(() => (cancelled = true))

  // Made only once there is something to put in it.
  let output: CaptureOutput | undefined
  try {
    for (const input of inputs) {
      const summary = emptyReport()
      for await (const batch of readReporting(input)) {
        output ??= await openCaptureOutput(options.capture, {
          name: basename(input.name),
          source: batch.meta?.source ?? 'import',
        })
        await importBatch(output.capture, batch, summary)
        showProgress(`${input.name}: ${formatCount(summary.records)}`)
        if (cancelled) break
      }
      showProgress('')
      const { forms, records, problemCount: problems } = summary
      await report(
        options,
        { file: input.name, forms, records, problems },
        `${input.name}: ${plural(records, 'record')}, read as ${forms.join(', ')}.`,
      )
      if (!cancelled) continue
      warn('Cancelled. What had been read is in the capture.')
      process.exitCode ||= Exit.undecoded
      return
    }
  } finally {
    await output?.close()
  }
}

export function addImport(program: Command): void {
  program
    .command('import')
    .description('read files of messages into a capture, still encrypted')
    .argument('<file...>', 'any known form; - for standard input')
    .requiredOption('--capture <out>', 'the capture; an existing one is added to')
    .addOption(jsonOption())
    .action(importFiles)
}
