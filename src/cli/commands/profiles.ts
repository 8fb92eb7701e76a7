import { Option, type Command } from 'commander'
import { describeTarget } from '../../shared/endpoint.ts'
import { PROFILE_COLOURS } from '../../shared/profile-look.ts'
import { profileDraftSchema } from '../../shared/profiles.ts'
import { validate } from '../../shared/validate.ts'
import { targetOf, withTargetOptions, type TargetOptions } from '../connection-options.ts'
import { jsonOption, printJson, printTable, report, wantsJson, warn, type OutputOptions } from '../output.ts'
import { loadStores } from '../stores.ts'

interface AddOptions extends TargetOptions, OutputOptions {
  key: string
  colour: string
}

async function add(name: string, options: AddOptions): Promise<void> {
  const draft = { name, colour: options.colour, credential: { type: 'key', keyId: options.key }, ...targetOf(options) }
  const profile = await (await loadStores()).profiles.save(validate(profileDraftSchema, draft))
  return report(options, profile, `Added profile \`${profile.name}\`, read-only.`)
}

async function list(options: OutputOptions): Promise<void> {
  const profiles = await (await loadStores()).profiles.list()
  if (wantsJson(options)) return printJson(profiles)
  if (profiles.length === 0)
    return warn('No profiles are stored. Add one with `channelscope profiles add NAME --key KEY`.')
  return printTable(
    ['NAME', 'ENDPOINT', 'TLS', 'ACCESS'],
    profiles.map(({ name, endpoint, port, tls, readOnly }) => [
      name,
      describeTarget({ endpoint, port, tls }),
      tls ? 'on' : 'off',
      readOnly ? 'read-only' : 'unlocked',
    ]),
  )
}

async function remove(name: string, options: OutputOptions): Promise<void> {
  const profile = await (await loadStores()).profiles.remove(name)
  return report(options, profile, `Removed profile \`${profile.name}\`. Its key and captures are kept.`)
}

export function addProfiles(program: Command): void {
  const profiles = program.command('profiles').description('manage where and as whom to connect')
  withTargetOptions(profiles.command('add <name>').requiredOption('--key <name>', 'the stored API key to connect with'))
    .description('add a read-only profile')
    .addOption(new Option('--colour <colour>', 'its colour in the console').choices(PROFILE_COLOURS).default('blue'))
    .action(add)
  profiles.command('list').description('list profiles').action(list)
  profiles.command('remove <name>').description('delete a profile').action(remove)
  for (const command of profiles.commands) command.addOption(jsonOption())
}
