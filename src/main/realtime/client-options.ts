import type * as Ably from 'ably'
import { mintJwt, type MintOptions } from '../../core/auth/mint.ts'
import { assertSafeForCredentials, targetOptions, type Target } from '../../shared/endpoint.ts'
import { messageOf } from '../../shared/errors.ts'
import { KIND_FOR_CREDENTIAL } from '../../shared/key-labels.ts'
import type { Profile } from '../../shared/profiles.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import type { AuthUrl, KeyStore } from '../keys/key-store.ts'

export type Auth =
  | { type: 'key' | 'token'; secret: string }
  | ({ type: 'jwt'; secret: string } & Omit<MintOptions, 'clientId'>)
  | ({ type: 'auth-url' } & AuthUrl)

/** Where and as whom to connect. It holds a secret, so it never leaves the main process. */
export interface ConnectionSettings extends Target {
  auth: Auth
  format: WireFormat
  clientId?: string | undefined
  echo?: boolean | undefined
}

function authOptions({ auth, clientId }: ConnectionSettings): Ably.ClientOptions {
  if (auth.type === 'auth-url')
    return { authUrl: auth.url, ...(auth.authorization && { authHeaders: { authorization: auth.authorization } }) }
  if (auth.type !== 'jwt') return { [auth.type]: auth.secret }
  return {
    authCallback: (_params, answer) =>
      void mintJwt(auth.secret, { ...auth, clientId }).then(
        (token) => answer(null, token),
        (error: unknown) => answer(messageOf(error), null),
      ),
  }
}

export function clientOptions(settings: ConnectionSettings): Ably.ClientOptions {
  assertSafeForCredentials(settings)
  return {
    ...targetOptions(settings),
    ...authOptions(settings),
    ...(settings.clientId && { clientId: settings.clientId }),
    echoMessages: settings.echo ?? true,
    useBinaryProtocol: settings.format === 'msgpack',
    // The frame tap sees only WebSockets.
    transports: ['web_socket'],
    autoConnect: false,
    // The SDK's log prints credentials. State changes carry every reason that an operator needs.
    logLevel: 0,
    logHandler: () => {},
  }
}

/** The texts that must not show in any error. Short ones are left, since they would match ordinary words. */
export function secretsOf(auth: Auth): string[] {
  const secrets =
    auth.type === 'auth-url'
      ? [auth.url, auth.authorization ?? '', ...new URL(auth.url).searchParams.values()]
      : [auth.secret]
  return secrets.filter((secret) => secret.length >= 8).flatMap((secret) => [secret, encodeURIComponent(secret)])
}

export async function settingsOf(profile: Profile, keys: KeyStore): Promise<ConnectionSettings> {
  const { endpoint, port, tls, format, clientId, echo, credential } = profile
  const secret = await keys.secretOf(credential.keyId, KIND_FOR_CREDENTIAL[credential.type])
  const auth: Auth =
    credential.type === 'jwt'
      ? { ...credential, secret }
      : credential.type === 'auth-url'
        ? { type: 'auth-url', ...(JSON.parse(secret) as AuthUrl) }
        : { type: credential.type, secret }
  return { endpoint, port, tls, format, clientId, echo, auth }
}
