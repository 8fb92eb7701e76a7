import { Option, type Command } from 'commander'
import { encode } from '../../core/codec/encode.ts'
import { sealEnvelope } from '../../core/codec/gcm.ts'
import { ScopeError } from '../../shared/errors.ts'
import { collect } from '../arguments.ts'
import { keyToEncryptWith, payloadFrom, withContentOptions, type ContentOptions } from '../content-options.ts'
import { printJson, printLines, terminalSafe } from '../output.ts'

interface EncryptOptions extends ContentOptions {
  name?: string
  channel?: string
  gcm?: boolean
  secret?: string[]
}

async function encrypt(data: string | undefined, options: EncryptOptions): Promise<void> {
  const { name, channel, gcm, secret } = options
  const payload = await payloadFrom(data, options)
  if (payload.type === 'none')
    throw new ScopeError(
      'invalid',
      'There is nothing to encrypt. Give the payload as an argument or on standard input.',
    )
  const key = await keyToEncryptWith(options, channel === undefined ? [] : [channel])
  if (!key)
    throw new ScopeError(
      'invalid',
      'There is no key to encrypt with. Give --key NAME or --key-file PATH, or set CHANNELSCOPE_CIPHER_KEY.',
    )
  if (gcm) return printLines([terminalSafe(sealEnvelope(payload, secret ?? [], key))])
  return printJson([{ channel, name, ...encode(payload, 'json', key) }])
}

export function addEncrypt(program: Command): void {
  withContentOptions(program.command('encrypt'))
    .description('print the wire message that an Ably SDK would send, or an AES-GCM envelope')
    .argument('[data]', 'the payload (default: standard input, which other users cannot see)')
    .option('--name <name>', "the message's name")
    .option('--channel <name>', 'its channel, which also chooses the stored key')
    .addOption(new Option('--gcm', 'write an AES-GCM envelope of a JSON object').conflicts('name'))
    .addOption(
      new Option('--secret <field>', 'with --gcm, encrypt only this field (repeatable)')
        .argParser(collect)
        .implies({ gcm: true }),
    )
    .option('--json', 'accepted for uniformity: the output is always JSON')
    .action(encrypt)
}
