import { z } from 'zod'
import { redactText } from '../../core/formats/redact.ts'
import { assertSafeForCredentials, type Target } from '../../shared/endpoint.ts'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { describeReason } from '../../shared/text.ts'

const HOSTED = 'control.ably.net'
const PATIENCE_MS = 15_000
const UNCERTAIN = 'It may have been done all the same, so look at the list before trying again.'

export interface ControlAccess {
  token: string
  target: Target
  patienceMs?: number
}

const errorSchema = z.object({ message: z.string(), code: z.number().optional() })

function adviceFor({ status, headers }: Response, writes: boolean): string {
  if (status === 401) return 'The access token was refused. It may have expired or been revoked'
  if (status === 403) return 'The access token lacks the capability for this'
  if (status === 404) return 'It no longer exists, or belongs to another account'
  const wait = Number(headers.get('retry-after'))
  if (status === 429)
    return `The Control API's rate limit was hit. Try again in ${wait > 0 ? `${wait} seconds` : 'a minute'}`
  if (status >= 500)
    return `The Control API failed with HTTP ${status}. ${writes ? UNCERTAIN.slice(0, -1) : 'Try again shortly'}`
  return `The Control API refused it with HTTP ${status}`
}

/** Makes each request to Ably's Control API exactly once. */
export class ControlClient {
  readonly #access: ControlAccess

  constructor(access: ControlAccess) {
    assertSafeForCredentials(access.target)
    this.#access = access
  }

  /** `secrets` are those in the body, which an error may quote. */
  async send<Reply>(
    method: 'GET' | 'POST' | 'PATCH',
    path: string[],
    reply: z.ZodType<Reply>,
    body?: object,
    secrets: string[] = [],
  ): Promise<Reply> {
    const { token, target, patienceMs = PATIENCE_MS } = this.#access
    const { endpoint = HOSTED, port, tls } = target
    if (path.some((segment) => /^\.\.?$/.test(segment))) throw new ScopeError('invalid', 'That is not an id.')
    const url = `http${tls ? 's' : ''}://${endpoint}${port ? `:${port}` : ''}/v1/${path.map(encodeURIComponent).join('/')}`
    const writes = method !== 'GET'
    const failure = (text: string): ScopeError =>
      new ScopeError('connection', redactText(text, [token, ...secrets.filter(Boolean)]))
    let response: Response
    let text: string
    try {
      response = await fetch(url, {
        method,
        headers: {
          authorization: `Bearer ${token}`,
          accept: 'application/json',
          ...(body && { 'content-type': 'application/json' }),
        },
        ...(body && { body: JSON.stringify(body) }),
        // The token is for this host alone.
        redirect: 'error',
        signal: AbortSignal.timeout(patienceMs),
      })
      text = await response.text()
    } catch (error) {
      const late = error instanceof Error && /Timeout|Abort/.test(error.name)
      const cause = late
        ? `did not answer within ${patienceMs / 1000} seconds`
        : `could not be reached (${messageOf((error as Error).cause ?? error)})`
      throw failure(`${endpoint} ${cause}.${writes ? ` ${UNCERTAIN}` : ''}`)
    }
    const value = parsed(text)
    if (!response.ok) {
      const { data: stated } = errorSchema.safeParse(value)
      throw failure(
        `${adviceFor(response, writes)}.${stated ? ` It said: ${describeReason({ ...stated, message: stated.message.slice(0, 500) })}.` : ''}`,
      )
    }
    const result = reply.safeParse(value)
    if (result.success) return result.data
    throw failure(`${endpoint} did not answer as the Control API does.${writes ? ` ${UNCERTAIN}` : ''}`)
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
