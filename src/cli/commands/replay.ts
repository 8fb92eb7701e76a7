import { Option, type Command } from 'commander'
import type { Item } from '../../core/codec/item.ts'
import { channelNameSchema } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import { paceSchema } from '../../shared/publishing.ts'
import { formatCount, plural } from '../../shared/text.ts'
import { validate } from '../../shared/validate.ts'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { interrupted } from '../exit.ts'
import { jsonOption, report, showProgress, warn, type OutputOptions } from '../output.ts'
import { ask } from '../prompt.ts'
import { select, withSelectionOptions, type SelectionOptions } from '../selecting.ts'

interface ReplayOptions extends ConnectionOptions, SelectionOptions, OutputOptions {
  to: string
  speed?: string
  rate?: string
  yes?: boolean
}

async function confirm(file: string, { to, profile, endpoint }: ReplayOptions): Promise<void> {
  const answer = await ask(
    `Publish the messages of ${file} on ${to} at ${profile ?? endpoint ?? 'Ably'}? Subscribers will take them as new. [y/N] `,
  )
  if (answer === undefined)
    throw new ScopeError(
      'invalid',
      'A replay publishes for real, and there is no terminal to confirm it on. Add --yes.',
    )
  if (!/^y(es)?$/i.test(answer.trim())) throw new ScopeError('invalid', 'Nothing was sent.')
}

async function replayFile(file: string, options: ReplayOptions): Promise<void> {
  const channel = validate(channelNameSchema, options.to, '--to')
  const pace = validate(
    paceSchema,
    options.rate ? { perSecond: Number(options.rate) } : { speed: Number(options.speed ?? 1) },
    'pace',
  )
  if (!options.yes) await confirm(file, options)
  const [{ withPublisher }, { describeSkipped, replay }] = await Promise.all([
    import('../clients.ts'),
    import('../../main/realtime/replay.ts'),
  ])
  let cancelled = false
  void interrupted().then(() => (cancelled = true))
  async function* items(): AsyncIterable<Item> {
    for await (const { records } of select(file, options)) yield* records.map(({ item }) => item)
  }
  const progress = (sent: number): boolean => {
    showProgress(`Sent ${formatCount(sent)}`)
    return !cancelled
  }
  const outcome = await withPublisher(options, true, (publisher) =>
    replay(publisher, items(), channel, pace, progress),
  ).finally(() => showProgress(''))
  const caveat = cancelled ? 'Cancelled before the end.' : describeSkipped(outcome.skipped)
  if (caveat) warn(caveat)
  await report(options, { channel, ...outcome }, `Sent ${plural(outcome.sent, 'message')} on ${channel}.`)
}

export function addReplay(program: Command): void {
  const command = program
    .command('replay')
    .description("publish a file's messages again, encrypted as they were")
    .argument('<file>', 'a capture or any known form; - for standard input')
    .requiredOption('--to <channel>', 'the channel to publish on')
    .addOption(new Option('--speed <factor>', 'this many times the original pace (default: 1)').conflicts('rate'))
    .option('--rate <n>', 'this many messages a second, instead')
    .option('--yes', 'do not ask for confirmation')
    .addOption(jsonOption())
  withConnectionOptions(withSelectionOptions(command)).action(replayFile)
}
