import { Option, type Command } from 'commander'
import { RecoveryStore } from '../../main/realtime/recovery-store.ts'
import { describeTarget } from '../../shared/endpoint.ts'
import { PROFILE_COLOURS } from '../../shared/profile-look.ts'
import { profileDraftSchema } from '../../shared/profiles.ts'
import { parseMinimum, rolePolicySchema } from '../../shared/roles.ts'
import { validate } from '../../shared/validate.ts'
import { collect, wholeNumber } from '../arguments.ts'
import { targetOf, withTargetOptions, type TargetOptions } from '../connection-options.ts'
import { jsonOption, printJson, printTable, report, wantsJson, warn, type OutputOptions } from '../output.ts'
import { loadStores } from '../stores.ts'

interface AddOptions extends TargetOptions, OutputOptions {
  key: string
  colour: string
  jwt?: boolean
  role?: string
  ttl?: number
  echo: boolean
}

async function add(name: string, options: AddOptions): Promise<void> {
  const { keys, profiles } = await loadStores()
  const { id: keyId, kind } = await keys.find(options.key)
  const { role, ttl: ttlSeconds, colour, echo } = options
  const minted = options.jwt || role !== undefined || ttlSeconds !== undefined
  const type = minted ? 'jwt' : kind === 'token' || kind === 'auth-url' ? kind : 'key'
  const draft = { name, colour, echo, credential: { type, keyId, role, ttlSeconds }, ...targetOf(options) }
  const profile = await profiles.save(validate(profileDraftSchema, draft))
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
  const { home, keys, profiles } = await loadStores()
  await new RecoveryStore(home, keys.secrets).forget((await profiles.find(name)).id)
  const profile = await profiles.remove(name)
  return report(options, profile, `Removed profile \`${profile.name}\`. Its key and captures are kept.`)
}

async function setReadOnly(readOnly: boolean, name: string, options: OutputOptions): Promise<void> {
  const { profiles } = await loadStores()
  const profile = await profiles.save({ ...(await profiles.find(name)), readOnly })
  return report(options, profile, `Profile \`${profile.name}\` is ${readOnly ? 'read-only' : 'unlocked'}.`)
}

async function setRoles(name: string, order: string[], options: OutputOptions & { minimum?: string[] }): Promise<void> {
  const { profiles } = await loadStores()
  const minimums = (options.minimum ?? []).map(parseMinimum)
  const roles =
    order.length + minimums.length > 0 ? validate(rolePolicySchema, { order, minimums }, 'The roles') : undefined
  const profile = await profiles.save({ ...(await profiles.find(name)), roles })
  return report(
    options,
    profile,
    `Profile \`${profile.name}\` has ${roles ? `the roles ${order.join(' < ')}` : 'no roles'}.`,
  )
}

export function addProfiles(program: Command): void {
  const profiles = program.command('profiles').description('manage where and as whom to connect')
  withTargetOptions(
    profiles
      .command('add <name>')
      .requiredOption('--key <name>', 'the stored API key, token or auth URL to connect with'),
  )
    .description('add a read-only profile')
    .addOption(new Option('--colour <colour>', 'its colour in the console').choices(PROFILE_COLOURS).default('blue'))
    .option('--jwt', 'connect with JWTs minted from the API key')
    .option('--role <role>', "the JWTs' user claim")
    .option('--ttl <seconds>', 'how long each JWT lives (default: 3600)', wholeNumber(1))
    .option('--no-echo', 'do not receive what this connection publishes')
    .action(add)
  profiles.command('list').description('list profiles').action(list)
  profiles.command('unlock <name>').description('allow a profile to publish').action(setReadOnly.bind(null, false))
  profiles.command('lock <name>').description('make a profile read-only again').action(setReadOnly.bind(null, true))
  profiles
    .command('roles <name> [roles...]')
    .description('set the roles that may answer approval requests, lowest first; none clears them')
    .option('--minimum <tool=role>', 'the lowest role that may decide on a tool; * for any other (repeatable)', collect)
    .action(setRoles)
  profiles.command('remove <name>').description('delete a profile').action(remove)
  for (const command of profiles.commands) command.addOption(jsonOption())
}
