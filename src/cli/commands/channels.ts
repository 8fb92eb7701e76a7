import type { Command } from 'commander'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { jsonOption, printJson, printTable, wantsJson, warn, type OutputOptions } from '../output.ts'

async function list(prefix: string | undefined, options: ConnectionOptions & OutputOptions): Promise<void> {
  const [{ restConnection }, { activeChannels }] = await Promise.all([
    import('../clients.ts'),
    import('../../main/realtime/rest.ts'),
  ])
  const channels = await Array.fromAsync(activeChannels(await restConnection(options), prefix ?? ''))
  if (wantsJson(options)) return printJson(channels)
  if (channels.length === 0) return warn('No channel is active.')
  const metrics = ['connections', 'publishers', 'subscribers', 'presenceMembers']
  return printTable(
    ['CHANNEL', 'CONNECTIONS', 'PUBLISHERS', 'SUBSCRIBERS', 'PRESENT'],
    channels.map(({ channel, occupancy }) => [channel, ...metrics.map((metric) => String(occupancy?.[metric] ?? ''))]),
  )
}

export function addChannels(program: Command): void {
  const command = program
    .command('channels')
    .description('list the active channels, with their occupancy')
    .argument('[prefix]')
  withConnectionOptions(command.addOption(jsonOption())).action(list)
}
