import { isObject } from '../../codec/json.ts'
import type { Shape } from './shape.ts'
import { readWireMessage } from './wire-message.ts'

/** REST history asked for with `envelope=json`. */
export const restEnvelope: Shape = {
  name: 'REST history',
  read({ statusCode, response }) {
    if (typeof statusCode !== 'number' || !Array.isArray(response)) return undefined
    const items = response.map((element: unknown) => (isObject(element) ? readWireMessage(element) : undefined))
    return items.every((item) => item !== undefined) ? items : undefined
  },
}
