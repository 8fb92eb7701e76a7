import { ScopeError } from './errors.ts'

/** Where a client connects. With no `endpoint`, that is Ably's hosted service. */
export interface Target {
  endpoint?: string | undefined
  port?: number | undefined
  tls: boolean
}

const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)'
const LOOPBACK_V4 = new RegExp(`^127(\\.${OCTET}){3}$`)

export function isLoopback(host: string | undefined): host is string {
  return host !== undefined && (host === 'localhost' || host === '[::1]' || LOOPBACK_V4.test(host))
}

/**
 * SDK options that reach `target`. For a loopback target they also hold the SDK's connectivity probes
 * to it: they would otherwise ask Ably's hosts whether the internet is up.
 */
export function targetOptions({ endpoint, port, tls }: Target) {
  const address = { tls, ...(endpoint && { endpoint }), ...(port && { port, tlsPort: port }) }
  if (!isLoopback(endpoint)) return address
  const origin = `${tls ? 's' : ''}://${endpoint}:${port ?? (tls ? 443 : 80)}`
  return {
    ...address,
    fallbackHosts: [] as string[],
    transports: ['web_socket' as const],
    disableConnectivityCheck: true,
    connectivityCheckUrl: `http${origin}/up`,
    wsConnectivityCheckUrl: `ws${origin}/up`,
  }
}

/** RSA1 forbids this for an API key, but the SDK does not check and would send it in the clear. */
export function assertSafeForCredentials({ endpoint, tls }: Target): void {
  if (tls || isLoopback(endpoint)) return
  throw new ScopeError(
    'invalid',
    `A credential is never sent without TLS, except to this machine (127.0.0.1 or localhost). Turn TLS on for ${endpoint ?? 'Ably'}.`,
  )
}

export const describeTarget = ({ endpoint, port }: Target): string => `${endpoint ?? 'Ably'}${port ? `:${port}` : ''}`
