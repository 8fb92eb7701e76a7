import type * as Ably from 'ably'
import { assertSafeForApiKey, targetOptions, type Target } from '../../shared/endpoint.ts'
import type { Profile } from '../../shared/profiles.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import type { KeyStore } from '../keys/key-store.ts'

/** Where and as whom to connect. It holds a secret, so it never leaves the main process. */
export interface ConnectionSettings extends Target {
  apiKey: string
  format: WireFormat
}

export function clientOptions(settings: ConnectionSettings): Ably.ClientOptions {
  assertSafeForApiKey(settings)
  return {
    ...targetOptions(settings),
    key: settings.apiKey,
    useBinaryProtocol: settings.format === 'msgpack',
    // The frame tap sees only WebSockets.
    transports: ['web_socket'],
    autoConnect: false,
    // The SDK's log prints credentials. State changes carry every reason that an operator needs.
    logLevel: 0,
    logHandler: () => {},
  }
}

export async function settingsOf(profile: Profile, keys: KeyStore): Promise<ConnectionSettings> {
  const { endpoint, port, tls, format } = profile
  return { endpoint, port, tls, format, apiKey: await keys.apiKey(profile.credential.keyId) }
}
