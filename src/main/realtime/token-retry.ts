import type * as Ably from 'ably'

type Headers = Record<string, string>
type Result = { error?: Partial<Ably.ErrorInfo> | null }

// Internals of the SDK; frame-tap.test.ts guards them.
interface ClientInternals {
  auth: { tokenDetails: unknown; getAuthHeaders(): Promise<Headers> }
  http: { do(method: string, path: string, headers: Headers | null, ...rest: unknown[]): Promise<Result> }
}

/** RSC10 */
const refusesToken = ({ error }: Result): boolean => (error?.code ?? 0) >= 40_140 && (error?.code ?? 0) < 40_150

/**
 * When Ably refuses a REST request's token, ably-js 2.28 opens a connection for a new one, sends the old one again,
 * and repeats that for ever. This tries once more with a new token, and leaves the connection alone.
 */
export function mendTokenRetry(client: Ably.Realtime): void {
  const { auth, http } = client as unknown as ClientInternals
  const send = http.do.bind(http)
  http.do = async (method, path, headers, ...rest) => {
    const first = await send(method, path, headers, ...rest)
    if (!refusesToken(first)) return first
    auth.tokenDetails = null
    const second = await send(method, path, { ...headers, ...(await auth.getAuthHeaders()) }, ...rest)
    if (refusesToken(second)) throw second.error
    return second
  }
}
