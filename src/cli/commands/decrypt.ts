import { fstatSync } from 'node:fs'
import { Option, type Command } from 'commander'
import { inputOf } from '../arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { jsonOption, warn } from '../output.ts'
import { keyringForBatch, readReporting } from '../reading.ts'
import { RecordPrinter, type RecordOptions } from '../record-printer.ts'
import { withSearchOptions } from '../selecting.ts'

async function decrypt(file: string, options: CipherOptions & RecordOptions): Promise<void> {
  const input = await inputOf(file)
  const keyring = await keyringFor(options)
  if (process.stderr.isTTY && fstatSync(process.stdout.fd).isFile())
    warn('Decrypted payloads are going into a file, where anyone who can read it can read them.')
  let printer: RecordPrinter | undefined
  for await (const batch of readReporting(input)) {
    printer ??= new RecordPrinter(await keyringForBatch(keyring, batch), options)
    await printer.print(batch.items)
  }
  printer?.conclude()
}

export function addDecrypt(program: Command): void {
  withCipherOptions(withSearchOptions(program.command('decrypt')))
    .description('print the decoded records of a capture or a file of messages')
    .argument('<file>', 'a capture, or any known form: messages, webhooks, a HAR, a log…; - for standard input')
    .addOption(new Option('--format <format>', 'the form of the output').choices(['jsonl', 'csv']))
    .addOption(jsonOption())
    .action(decrypt)
}
