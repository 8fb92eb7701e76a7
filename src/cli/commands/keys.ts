import { Option, type Command } from 'commander'
import { looksLikeToken, looksLikeUrl } from '../../core/auth/token-text.ts'
import { deriveKey } from '../../core/codec/derive-key.ts'
import { isRawKey, keyReadings, looksLikeApiKey, onlyReading } from '../../core/codec/key-text.ts'
import { decodeText } from '../../core/formats/text.ts'
import { ScopeError } from '../../shared/errors.ts'
import { kindLabel, purposeOf } from '../../shared/key-labels.ts'
import { channelPatternsSchema, derivationSchema, nameSchema, type KeyFormat, type KeyInfo } from '../../shared/keys.ts'
import { validate } from '../../shared/validate.ts'
import { collect, wholeNumber } from '../arguments.ts'
import { keyFormatOption, readKeyFile } from '../cipher-options.ts'
import { targetOf, type TargetOptions } from '../connection-options.ts'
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

const bitsOption = (): Option => new Option('--bits <n>', 'its length').choices(['128', '256']).default('256')

const validName = (name: string): string => validate(nameSchema, name, 'name')
const patternsOf = ({ channel = [] }: KeyOptions): string[] => validate(channelPatternsSchema, channel, '--channel')

const reportStored = (options: OutputOptions, key: KeyInfo): Promise<void> =>
  report(
    options,
    key,
    `Stored \`${key.name}\` (${kindLabel(key)}, fingerprint ${key.fingerprint}) in the ${key.store}.`,
  )

async function add(
  text: string,
  options: KeyOptions & TargetOptions & { file?: string; keyFormat?: KeyFormat; control?: boolean },
): Promise<void> {
  const [name, channels] = [validName(text), patternsOf(options)]
  const { file, keyFormat } = options
  const bytes = file ? await readKeyFile(file) : await readSecret('Key, token or auth URL: ')
  const { keys } = await loadStores()
  if (options.control)
    return reportStored(options, await keys.addAccessToken(name, decodeText(bytes), targetOf(options)))
  const secret = isRawKey(bytes) || keyFormat === 'raw' ? '' : decodeText(bytes)
  const credential = looksLikeApiKey(secret)
    ? 'addApiKey'
    : looksLikeUrl(secret)
      ? 'addAuthUrl'
      : looksLikeToken(secret) && 'addToken'
  if (credential && channels.length > 0)
    throw new ScopeError('invalid', 'That is a credential, and --channel is for cipher keys.')
  if (credential) return reportStored(options, await keys[credential](name, secret))
  // What is typed or piped is text if it can be; only a file may be either.
  const material = onlyReading(keyReadings(file || secret === '' ? bytes : secret, keyFormat))
  return reportStored(options, await keys.addCipherKey(name, material, channels))
}

async function derive(text: string, options: KeyOptions & { bits: string }): Promise<void> {
  const [name, channels] = [validName(text), patternsOf(options)]
  const derivation = validate(derivationSchema, { ...options, bits: Number(options.bits) })
  const passphrase = decodeText(await readSecret('Passphrase: ')).replace(/\r?\n$/, '')
  const { keys } = await loadStores()
  return reportStored(
    options,
    await keys.addCipherKey(name, { bytes: await deriveKey(passphrase, derivation) }, channels),
  )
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
    .option('--file <path>', 'read it from this file instead')
    .addOption(keyFormatOption())
    .option('--control', "it is an access token for Ably's Control API")
    .option('--endpoint <host>', "with --control: the host, instead of Ably's")
    .option('--port <n>', 'its port', wholeNumber(1, 65_535))
    .option('--no-tls', 'without TLS (loopback only)')
    .action(add)
  keys
    .command('derive <name>')
    .description('store the cipher key that a passphrase gives; it is read as a secret is')
    .addOption(new Option('--kdf <name>', 'the function').choices(['pbkdf2', 'scrypt']).makeOptionMandatory())
    .requiredOption('--salt <salt>', 'the salt')
    .addOption(
      new Option('--salt-encoding <encoding>', 'how the salt is spelled')
        .choices(['text', 'hex', 'base64'])
        .default('text'),
    )
    .option('--iterations <n>', "PBKDF2's iterations", wholeNumber(1))
    .addOption(new Option('--digest <hash>', "PBKDF2's hash").choices(['sha1', 'sha256', 'sha512']).default('sha256'))
    .option('--cost <n>', "scrypt's N", wholeNumber(2))
    .option('--block-size <r>', "scrypt's r", wholeNumber(1), 8)
    .option('--parallelism <p>', "scrypt's p", wholeNumber(1), 1)
    .addOption(bitsOption())
    .addOption(channelOption())
    .action(derive)
  keys
    .command('generate <name>')
    .description('make and store a random cipher key')
    .addOption(bitsOption())
    .addOption(channelOption())
    .option('--out <file>', 'also write it, in base64, to this new file for your publishers')
    .action(generate)
  keys.command('list').description('list stored keys, without their secrets').action(list)
  keys.command('rename <name> <new-name>').description('rename a key').action(rename)
  keys.command('remove <name>').description('delete a key').action(remove)
  for (const command of keys.commands) command.addOption(jsonOption())
}
