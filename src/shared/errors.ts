export type ErrorCode =
  | 'invalid'
  | 'ambiguous'
  | 'not-found'
  | 'exists'
  | 'in-use'
  | 'unreadable'
  | 'newer-version'
  | 'storage'
  | 'keychain'
  | 'vault-absent'
  | 'vault-locked'
  | 'wrong-passphrase'
  | 'path-needed'
  | 'read-only'
  | 'connection'
  | 'internal'

/** An error as it crosses a process or thread. */
export interface ErrorData {
  code: ErrorCode
  message: string
}

export type Outcome<Value> = { ok: true; value: Value } | { ok: false; error: ErrorData }

/** A failure that we expected and can explain. Its message is written for the operator and holds no secret. */
export class ScopeError extends Error {
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string) {
    super(message)
    this.name = 'ScopeError'
    this.code = code
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function toErrorData(error: unknown): ErrorData {
  if (error instanceof ScopeError) return { code: error.code, message: error.message }
  return { code: 'internal', message: `Unexpected error: ${messageOf(error)}` }
}

export async function toOutcome<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() }
  } catch (error) {
    return { ok: false, error: toErrorData(error) }
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value
  throw new ScopeError(outcome.error.code, outcome.error.message)
}
