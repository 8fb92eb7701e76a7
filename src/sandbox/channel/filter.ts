import { compile, TreeInterpreter, type JSONValue } from '@jmespath-community/jmespath'
import { fromBase64 } from '../../core/codec/base64.ts'
import { Refusal } from '../errors.ts'
import type { Content } from '../wire/content.ts'

/** Throws where JMESPath does, as for a function that is given the wrong type. */
export type Filter = (message: Content) => boolean

/** A subscription filter, from its JMESPath in base64 (RTS5a1). It sees the name and headers, never the data. */
export function compileFilter(base64: string): Filter {
  try {
    const expression = compile(fromBase64(base64)?.toString() ?? '')
    return ({ name = null, extras }) =>
      isTruthy(TreeInterpreter.search(expression, { name, headers: (extras?.headers ?? {}) as JSONValue }))
  } catch {
    throw new Refusal('invalidChannelName', 'Invalid channel name: its filter is not JMESPath in base64')
  }
}

/** In JMESPath an empty list or object is false, and zero is true. */
function isTruthy(value: JSONValue): boolean {
  if (typeof value === 'object') return value !== null && Object.keys(value).length > 0
  return value !== false && value !== ''
}
