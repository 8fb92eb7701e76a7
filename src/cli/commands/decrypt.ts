import { Option, type Command } from 'commander'
import { readInput } from '../../main/capture/input.ts'
import { demoKeys } from '../../main/keys/demo-keys.ts'
import { inputOf } from '../arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { Exit } from '../exit.ts'
import { isOutputClosed, jsonOption, warn } from '../output.ts'
import { RecordPrinter, type RecordOptions } from '../record-printer.ts'

async function decrypt(file: string, options: CipherOptions & RecordOptions): Promise<void> {
  const input = await inputOf(file)
  const keyring = await keyringFor(options)
  let printer: RecordPrinter | undefined
  for await (const { items, problems, meta } of readInput(input)) {
    printer ??= new RecordPrinter(
      keyring.with(meta?.source === 'demo' ? (await demoKeys()).map(({ key }) => key) : []),
      options,
    )
    for (const { line, message } of problems) {
      warn(`${input.name}${line === undefined ? '' : `, line ${line}`}: ${message}`)
      process.exitCode ||= Exit.undecoded
    }
    await printer.print(items)
    if (isOutputClosed()) break
  }
  printer?.conclude()
}

export function addDecrypt(program: Command): void {
  withCipherOptions(program.command('decrypt'))
    .description('print the decoded records of a capture or a file of messages')
    .argument('<file>', 'a capture, wire messages, history or protocol frames; - for standard input')
    .addOption(new Option('--format <format>', 'the form of the output').choices(['jsonl', 'csv']))
    .addOption(jsonOption())
    .action(decrypt)
}
