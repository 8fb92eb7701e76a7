import { Option, type Command } from 'commander'
import type { Control } from '../../main/integrations/control.ts'
import { STATS_UNITS, type StatsUnit } from '../../shared/control.ts'
import { ScopeError } from '../../shared/errors.ts'
import { formatCount } from '../../shared/text.ts'
import { moment, wholeNumber } from '../arguments.ts'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { jsonOption, printJson, printTable, wantsJson, warn, type OutputOptions } from '../output.ts'
import { loadStores } from '../stores.ts'

interface AppOptions extends OutputOptions {
  key?: string
}

const STATS_COLUMNS = [
  'messages.inbound.all.all.count',
  'messages.outbound.all.all.count',
  'connections.all.peak',
  'channels.peak',
]

async function controlOf({ key }: AppOptions): Promise<Control> {
  const [{ keys }, { accessOf, Control }] = await Promise.all([
    loadStores(),
    import('../../main/integrations/control.ts'),
  ])
  const tokens = (await keys.list()).filter(({ kind }) => kind === 'control')
  const name = key ?? (tokens.length === 1 ? tokens[0]?.id : undefined)
  if (name !== undefined) return new Control(await accessOf(keys, name))
  throw new ScopeError(
    'invalid',
    tokens.length > 0
      ? 'Several access tokens are stored. Name one with --key.'
      : 'Store an access token first, with `keys add NAME --control`.',
  )
}

function print<Row extends object>(
  options: OutputOptions,
  rows: Row[],
  columns: (keyof Row & string)[],
): Promise<void> | void {
  if (wantsJson(options)) return printJson(rows)
  if (rows.length === 0) return warn('There are none.')
  return printTable(
    columns,
    rows.map((row) =>
      columns.map((column) => (typeof row[column] === 'string' ? row[column] : JSON.stringify(row[column]))),
    ),
  )
}

async function stats(
  options: ConnectionOptions & OutputOptions & { unit: StatsUnit; end?: number; limit: number },
): Promise<void> {
  const [{ restConnection }, { statsPage }] = await Promise.all([
    import('../clients.ts'),
    import('../../main/realtime/rest.ts'),
  ])
  const { rows } = await statsPage(await restConnection(options), options)
  if (wantsJson(options)) return printJson(rows)
  return printTable(
    ['INTERVAL', 'IN', 'OUT', 'CONNECTIONS', 'CHANNELS'],
    rows.map(({ intervalId, entries }) => [
      intervalId,
      ...STATS_COLUMNS.map((name) => formatCount(entries[name] ?? 0)),
    ]),
  )
}

export function addApp(program: Command): void {
  const app = program.command('app').description("list apps and their settings, through Ably's Control API")
  app
    .command('list')
    .description("the account's apps")
    .action(async (options: AppOptions) =>
      print(options, await (await controlOf(options)).apps(), ['id', 'name', 'status']),
    )
  app
    .command('keys <app>')
    .description('its API keys, without their secrets')
    .action(async (id: string, options: AppOptions) =>
      print(options, await (await controlOf(options)).keys(id), ['id', 'name', 'revoked', 'capability']),
    )
  app
    .command('namespaces <app>')
    .description('its channel rules')
    .action(async (id: string, options: AppOptions) =>
      print(options, await (await controlOf(options)).namespaces(id), ['id', 'persisted', 'mutableMessages']),
    )
  app
    .command('rules <app>')
    .description('its integration rules')
    .action(async (id: string, options: AppOptions) => {
      const rules = (await (await controlOf(options)).rules(id)).map(({ draft: _draft, ...rule }) => rule)
      return print(options, rules, ['id', 'ruleType', 'status', 'source', 'channelFilter', 'destination'])
    })
  for (const command of app.commands)
    command.option('--key <name>', 'the stored access token, if there are several').addOption(jsonOption())

  withConnectionOptions(program.command('stats'))
    .description("print the app's statistics, newest first")
    .addOption(new Option('--unit <unit>', 'the length of an interval').choices(STATS_UNITS).default('minute'))
    .option('--end <time>', 'the latest interval', moment)
    .option('--limit <n>', 'how many intervals', wholeNumber(1, 1000), 60)
    .addOption(jsonOption())
    .action(stats)
}
