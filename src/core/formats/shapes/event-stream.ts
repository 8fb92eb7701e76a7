import type { Item } from '../../codec/item.ts'
import { isObject } from '../../codec/json.ts'
import { tryParse } from '../syntaxes/json-record.ts'
import { describeAblyError } from './rest-envelope.ts'
import type { Shape } from './shape.ts'
import { readWireMessage } from './wire-message.ts'

const EVENTS: unknown[] = ['message', 'presence', 'error', 'heartbeat']

/** An event's item, what to say of an error event, or nothing. The event's own id is a cursor, not the message's. */
export function itemOfEvent(event: string, data: unknown): Item | string | undefined {
  const value = typeof data === 'string' && data.startsWith('{') ? (tryParse(data)?.value ?? data) : data
  if (event === 'error') return `The stream has an error event. ${describeAblyError(value)}`
  if (event !== 'message' && event !== 'presence') return undefined
  // With `enveloped=false` there is only the payload.
  const item = (isObject(value) && readWireMessage(value)) || { kind: event, wire: { data: value } }
  return event === 'presence' ? { ...item, kind: event } : item
}

export const eventStream: Shape = {
  name: 'a raw event stream',
  read(value, findings) {
    const { event, data } = value
    if (!EVENTS.includes(event) || Object.keys(value).some((field) => !['event', 'data', 'id'].includes(field)))
      return false
    const result = itemOfEvent(String(event), data)
    if (typeof result === 'string') findings.note(result)
    else if (result) findings.item(result)
    return true
  },
}
