import type { Command } from 'commander'
import { parseApiKey } from '../core/codec/key-text.ts'
import type { ConnectionSettings } from '../main/realtime/client-options.ts'
import { ScopeError } from '../shared/errors.ts'
import { endpointSchema } from '../shared/profiles.ts'
import { validate } from '../shared/validate.ts'
import { wholeNumber } from './arguments.ts'
import { loadStores } from './stores.ts'

export interface TargetOptions {
  endpoint?: string
  port?: number
  tls: boolean
  msgpack?: boolean
}

export interface ConnectionOptions extends TargetOptions {
  profile?: string
}

export function withTargetOptions(command: Command): Command {
  return command
    .option('--endpoint <host>', "a host or routing name, instead of Ably's main endpoint")
    .option('--port <n>', 'its port', wholeNumber(1, 65_535))
    .option('--no-tls', 'connect without TLS (loopback only)')
    .option('--msgpack', 'use msgpack on the wire, instead of JSON')
}

export function withConnectionOptions(command: Command): Command {
  return withTargetOptions(command.option('--profile <name>', 'connect with this profile, instead of ABLY_API_KEY'))
}

export function targetOf({ endpoint, port, tls, msgpack }: TargetOptions): Omit<ConnectionSettings, 'apiKey'> {
  return {
    endpoint: validate(endpointSchema.optional(), endpoint, 'endpoint'),
    port,
    tls,
    format: msgpack ? 'msgpack' : 'json',
  }
}

export async function connectionFor(options: ConnectionOptions): Promise<ConnectionSettings> {
  if (options.profile === undefined) {
    const text = process.env.ABLY_API_KEY
    if (!text) throw new ScopeError('invalid', 'Nothing to connect with. Give --profile NAME, or set ABLY_API_KEY.')
    return { ...targetOf(options), apiKey: parseApiKey(text).key }
  }
  // Otherwise a slip on the command line could send a stored key to another host.
  if (options.endpoint !== undefined || options.port !== undefined || !options.tls) {
    throw new ScopeError(
      'invalid',
      'A profile has its own endpoint, port and TLS setting. Those options go with ABLY_API_KEY.',
    )
  }
  const [{ profiles, keys }, { settingsOf }] = await Promise.all([
    loadStores(),
    import('../main/realtime/client-options.ts'),
  ])
  const settings = await settingsOf(await profiles.find(options.profile), keys)
  return options.msgpack ? { ...settings, format: 'msgpack' } : settings
}
