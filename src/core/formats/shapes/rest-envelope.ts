import { asNumber, asString, isObject } from '../../codec/json.ts'
import { redactText } from '../redact.ts'
import type { Shape } from './shape.ts'
import { readList } from './wire-message.ts'

export function describeAblyError(error: unknown): string {
  const { message, code } = isObject(error) ? error : {}
  return `Ably answered with error ${asNumber(code) ?? ''}: ${redactText(asString(message) ?? 'no reason was given')}`
}

/** REST history asked for with `envelope=json`, or the error that came instead. */
export const restEnvelope: Shape = {
  name: 'REST history',
  read(value, findings) {
    const { statusCode, response, error } = value
    if (isObject(error) && typeof error.code === 'number' && !('action' in value || 'data' in value))
      findings.problem(describeAblyError(error))
    else if (typeof statusCode === 'number' && Array.isArray(response)) readList(response, findings, {})
    else return false
    return true
  },
}
