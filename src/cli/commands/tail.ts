import { Option, type Command } from 'commander'
import { wholeNumber } from '../arguments.ts'
import { withCipherOptions } from '../cipher-options.ts'
import { withConnectionOptions } from '../connection-options.ts'
import { jsonOption } from '../output.ts'
import type { TailOptions } from '../tailing.ts'

export function addTail(program: Command): void {
  const command = program
    .command('tail')
    .description('print the records of channels as they arrive')
    .argument('<channel...>', 'the channels to attach')
    .option('--rewind <value>', 'start with earlier messages: a count, such as 50, or a time, such as 30s or 2m')
    .option('--rewind-limit <n>', 'cap a rewind by time', wholeNumber(1, 100))
    .addOption(
      new Option('--history <n>', 'start with this many from history, joined to the live ones')
        .argParser(wholeNumber(1))
        .conflicts(['rewind', 'filter']),
    )
    .option('--filter <expression>', 'have Ably send only what matches: JMESPath over name and headers')
    .option('--delta', 'have Ably send deltas, which are printed in full')
    .option('--occupancy', 'also print [meta]occupancy events')
    .option('--count <n>', 'exit once this many messages are printed and stored', wholeNumber(1))
    .option('--capture <file>', 'record into this capture, still encrypted; an existing one is added to')
    .option('--max-size <MiB>', 'go on in a new file when the capture is this large', wholeNumber(1))
    .option('--keep <n>', 'delete all but this many of the files that this run makes', wholeNumber(1))
    .option('--quiet', 'print no records and no progress')
    .addOption(jsonOption())
  // The SDK takes a while to load, and other commands have no use for it.
  withCipherOptions(withConnectionOptions(command)).action(async (channels: string[], options: TailOptions) =>
    (await import('../tailing.ts')).tail(channels, options),
  )
}
