import { redactText } from '../../core/formats/redact.ts'
import type { AblyErrorInfo } from '../../shared/captures.ts'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { describeReason } from '../../shared/text.ts'

/** The capability that an operation takes, and the resource that it takes it on. */
export interface Need {
  capability: string
  on: string
}

const CAPABILITY_DENIED = [40160, 40161, 40165]

const ADVICE: Record<number, string> = {
  40171: 'A pasted token cannot be renewed; store a new one',
  93002: "The channel's namespace needs the rule for message annotations, updates, deletes and appends",
}

/** Turns the SDK's errors into ours: without secrets, and with what to do. */
export class Failures {
  readonly secrets: string[]

  constructor(secrets: string[]) {
    this.secrets = secrets
  }

  reasonOf(error: unknown, need?: Need): AblyErrorInfo | undefined {
    if (!error) return undefined
    const { message = messageOf(error), code, statusCode } = error as Partial<AblyErrorInfo>
    const denied = need && CAPABILITY_DENIED.includes(code ?? 0)
    const advice = denied ? `This needs the \`${need.capability}\` capability on \`${need.on}\`` : ADVICE[code ?? 0]
    const text = redactText(String(message), this.secrets)
    return {
      message: advice ? `${text.replace(/[.\s]+$/, '')}. ${advice}` : text,
      ...(code && { code }),
      ...(statusCode && { statusCode }),
    }
  }

  of(what: string, error: unknown, need?: Need): ScopeError {
    return new ScopeError(
      'connection',
      `${what}: ${describeReason(this.reasonOf(error, need) ?? { message: 'no reason was given' })}.`,
    )
  }
}
