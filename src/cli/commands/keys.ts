import { Option, type Command } from 'commander'
import { looksLikeToken, looksLikeUrl } from '../../core/auth/token-text.ts'
import { looksLikeApiKey } from '../../core/codec/key-text.ts'
import { ScopeError } from '../../shared/errors.ts'
import { kindLabel, purposeOf } from '../../shared/key-labels.ts'
import { channelPatternsSchema, nameSchema, type KeyInfo } from '../../shared/keys.ts'
import { validate } from '../../shared/validate.ts'
import { collect } from '../arguments.ts'
import { jsonOption, printJson, printTable, report, wantsJson, warn, type OutputOptions } from '../output.ts'
import { readSecret } from '../prompt.ts'
import { loadStores } from '../stores.ts'

interface KeyOptions extends OutputOptions {
  channel?: string[]
}

const channelOption = (): Option =>
  new Option(
    '--channel <pattern>',
    'use a cipher key only on these channels; * matches anything (repeatable)',
  ).argParser(collect)

const validName = (name: string): string => validate(nameSchema, name, 'name')
const patternsOf = ({ channel = [] }: KeyOptions): string[] => validate(channelPatternsSchema, channel, '--channel')

const reportStored = (options: OutputOptions, key: KeyInfo): Promise<void> =>
  report(
    options,
    key,
    `Stored \`${key.name}\` (${kindLabel(key)}, fingerprint ${key.fingerprint}) in the ${key.store}.`,
  )

async function add(text: string, options: KeyOptions): Promise<void> {
  const [name, channels] = [validName(text), patternsOf(options)]
  const secret = await readSecret('Key, token or auth URL: ')
  const { keys } = await loadStores()
  const credential = looksLikeApiKey(secret)
    ? 'addApiKey'
    : looksLikeUrl(secret)
      ? 'addAuthUrl'
      : looksLikeToken(secret) && 'addToken'
  if (!credential) return reportStored(options, await keys.addCipherKey(name, secret, channels))
  if (channels.length > 0) throw new ScopeError('invalid', 'That is a credential, and --channel is for cipher keys.')
  return reportStored(options, await keys[credential](name, secret))
}

async function generate(name: string, options: KeyOptions & { bits: string; out?: string }): Promise<void> {
  const { keys } = await loadStores()
  await reportStored(
    options,
    await keys.generate(validName(name), options.bits === '128' ? 128 : 256, patternsOf(options), options.out),
  )
  if (!options.out) warn('A stored key cannot be shown. To make one that publishers can be given, use --out FILE.')
}

async function list(options: OutputOptions): Promise<void> {
  const keys = await (await loadStores()).keys.list()
  if (wantsJson(options)) return printJson(keys)
  if (keys.length === 0) return warn('No keys are stored. Add one with `channelscope keys add NAME`.')
  return printTable(
    ['NAME', 'KIND', 'FINGERPRINT', 'STORE', 'FOR'],
    keys.map((key) => [key.name, kindLabel(key), key.fingerprint, key.store, purposeOf(key)]),
  )
}

async function rename(name: string, newName: string, options: OutputOptions): Promise<void> {
  const key = await (await loadStores()).keys.update(name, { name: validName(newName) })
  return report(options, key, `Renamed to \`${key.name}\`.`)
}

async function remove(name: string, options: OutputOptions): Promise<void> {
  const key = await (await loadStores()).profiles.removeUnusedKey(name)
  return report(options, key, `Removed \`${key.name}\` from the ${key.store}.`)
}

export function addKeys(program: Command): void {
  const keys = program.command('keys').description('manage API keys and cipher keys in the OS keychain')
  keys
    .command('add <name>')
    .description('store a cipher key, API key, token or auth URL, read from standard input or a hidden prompt')
    .addOption(channelOption())
    .action(add)
  keys
    .command('generate <name>')
    .description('make and store a random cipher key')
    .addOption(new Option('--bits <n>', 'its length').choices(['128', '256']).default('256'))
    .addOption(channelOption())
    .option('--out <file>', 'also write it, in base64, to this new file for your publishers')
    .action(generate)
  keys.command('list').description('list stored keys, without their secrets').action(list)
  keys.command('rename <name> <new-name>').description('rename a key').action(rename)
  keys.command('remove <name>').description('delete a key').action(remove)
  for (const command of keys.commands) command.addOption(jsonOption())
}
