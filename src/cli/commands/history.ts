import { Option, type Command } from 'commander'
import type { Item } from '../../core/codec/item.ts'
import { entryOfItem } from '../../main/capture/entry.ts'
import { channelNameSchema, type HistoryQuery } from '../../shared/channels.ts'
import { formatCount } from '../../shared/text.ts'
import { validate } from '../../shared/validate.ts'
import { moment, wholeNumber } from '../arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { isOutputClosed, jsonOption, warn, type OutputOptions } from '../output.ts'
import { RecordPrinter } from '../record-printer.ts'

interface HistoryOptions extends ConnectionOptions, CipherOptions, OutputOptions {
  start?: number
  end?: number
  limit: number
  direction: HistoryQuery['direction']
  presence?: boolean
  versions?: string
  annotations?: string
  capture?: string
}

function queryOf(
  channel: string,
  { start, end, limit, direction, presence, versions, annotations }: HistoryOptions,
): HistoryQuery {
  const of = presence ? 'presence' : versions ? 'versions' : annotations ? 'annotations' : 'messages'
  return {
    channel: validate(channelNameSchema, channel, 'channel'),
    of,
    serial: versions ?? annotations,
    start,
    end,
    limit,
    direction,
  }
}

async function history(channel: string, options: HistoryOptions): Promise<void> {
  const query = queryOf(channel, options)
  const [{ restConnection }, { historyPages }, { openCaptureOutput }] = await Promise.all([
    import('../clients.ts'),
    import('../../main/realtime/rest.ts'),
    import('../capture-output.ts'),
  ])
  const connection = await restConnection(options)
  const printer = new RecordPrinter(await keyringFor(options), { json: options.json })
  const output = options.capture
    ? await openCaptureOutput(options.capture, { name: `History of ${channel}`, source: 'live' })
    : undefined
  const store = (item: Item): void => output?.recorder.add(entryOfItem({ ...item, origin: 'history' }, Date.now()))
  let cut = false
  try {
    for await (const { items, more } of historyPages(connection, query)) {
      cut = more
      items.forEach(store)
      await Promise.all([printer.print(items), output?.recorder.flush()])
      if (isOutputClosed()) break
    }
  } finally {
    await output?.close()
  }
  if (cut && !isOutputClosed())
    warn(`Stopped at ${formatCount(query.limit)}; there are more. Raise --limit to see them.`)
  printer.conclude()
}

export function addHistory(program: Command): void {
  const command = program
    .command('history')
    .description("print a channel's past records")
    .argument('<channel>')
    .option('--start <time>', 'from this time: ISO 8601, milliseconds, or an age such as 15m', moment)
    .option('--end <time>', 'up to this time', moment)
    .option('--limit <n>', 'at most this many', wholeNumber(1), 100)
    .addOption(
      new Option('--direction <direction>', 'backwards prints the newest first')
        .choices(['backwards', 'forwards'])
        .default('backwards'),
    )
    .addOption(new Option('--presence', 'presence events, instead of messages').conflicts(['versions', 'annotations']))
    .addOption(new Option('--versions <serial>', 'the versions of one message').conflicts('annotations'))
    .option('--annotations <serial>', 'the annotations of one message')
    .option('--capture <file>', 'also record into this capture, in the order printed')
    .addOption(jsonOption())
  withCipherOptions(withConnectionOptions(command)).action(history)
}
