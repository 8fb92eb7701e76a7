import type { Command } from 'commander'
import { parseToken } from '../core/auth/token-text.ts'
import { parseApiKey } from '../core/codec/key-text.ts'
import type { Auth, ConnectionSettings } from '../main/realtime/client-options.ts'
import { assertSafeForCredentials } from '../shared/endpoint.ts'
import { ScopeError } from '../shared/errors.ts'
import { clientIdSchema, endpointSchema, type Profile } from '../shared/profiles.ts'
import { validate } from '../shared/validate.ts'
import { wholeNumber } from './arguments.ts'
import { loadStores } from './stores.ts'

export interface TargetOptions {
  endpoint?: string
  port?: number
  tls: boolean
  msgpack?: boolean
  clientId?: string
}

export interface ConnectionOptions extends TargetOptions {
  profile?: string
}

export interface Destination {
  settings: ConnectionSettings
  /** Absent when the credential comes from the environment. */
  profile?: Profile
}

export function withTargetOptions(command: Command): Command {
  return command
    .option('--endpoint <host>', "a host or routing name, instead of Ably's main endpoint")
    .option('--port <n>', 'its port', wholeNumber(1, 65_535))
    .option('--no-tls', 'connect without TLS (loopback only)')
    .option('--msgpack', 'use msgpack on the wire, instead of JSON')
    .option('--client-id <id>', 'connect as this client')
}

export function withConnectionOptions(command: Command): Command {
  return withTargetOptions(command.option('--profile <name>', 'connect with this profile, instead of ABLY_API_KEY'))
}

export function targetOf({ endpoint, port, tls, msgpack, clientId }: TargetOptions): Omit<ConnectionSettings, 'auth'> {
  return {
    endpoint: validate(endpointSchema.optional(), endpoint, '--endpoint'),
    port,
    tls,
    format: msgpack ? 'msgpack' : 'json',
    clientId: validate(clientIdSchema.optional(), clientId, '--client-id'),
  }
}

function authFromEnvironment({ ABLY_API_KEY, ABLY_TOKEN }: NodeJS.ProcessEnv): Auth {
  if (ABLY_API_KEY) return { type: 'key', secret: parseApiKey(ABLY_API_KEY).key }
  if (ABLY_TOKEN) return { type: 'token', secret: parseToken(ABLY_TOKEN).token }
  throw new ScopeError('invalid', 'Nothing to connect with. Give --profile NAME, or set ABLY_API_KEY or ABLY_TOKEN.')
}

export async function destinationOf(options: ConnectionOptions): Promise<Destination> {
  const target = targetOf(options)
  if (options.profile === undefined) {
    const auth = authFromEnvironment(process.env)
    assertSafeForCredentials(target)
    return { settings: { ...target, auth } }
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
  const profile = await profiles.find(options.profile)
  const settings = await settingsOf(profile, keys)
  return {
    profile,
    settings: {
      ...settings,
      clientId: target.clientId ?? settings.clientId,
      ...(options.msgpack && { format: 'msgpack' }),
    },
  }
}
