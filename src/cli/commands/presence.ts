import type { Command } from 'commander'
import { channelNameSchema } from '../../shared/channels.ts'
import { validate } from '../../shared/validate.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { jsonOption, type OutputOptions } from '../output.ts'
import { RecordPrinter } from '../record-printer.ts'

async function presence(name: string, options: ConnectionOptions & CipherOptions & OutputOptions): Promise<void> {
  const channel = validate(channelNameSchema, name, 'channel')
  const [{ restConnection }, { presentMembers }] = await Promise.all([
    import('../clients.ts'),
    import('../../main/realtime/rest.ts'),
  ])
  const connection = await restConnection(options)
  const printer = new RecordPrinter(await keyringFor(options), options)
  for await (const members of presentMembers(connection, channel)) await printer.print(members)
  printer.conclude()
}

export function addPresence(program: Command): void {
  const command = program.command('presence').description('print who is present on a channel now').argument('<channel>')
  withCipherOptions(withConnectionOptions(command.addOption(jsonOption()))).action(presence)
}
