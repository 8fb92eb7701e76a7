import { z } from 'zod'
import type { WireFormat } from '../../shared/protocol.ts'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { jsonContainer, optional } from './fields.ts'
import { payloadFromWire, payloadToWire, type Payload } from './payload.ts'

/** TM5 */
const MESSAGE_CREATE = 0

/** What a publisher may say about a message. */
export interface Draft extends Payload {
  id?: string | undefined
  name?: string | undefined
  clientId?: string | undefined
  extras?: object | undefined
}

/** A message that a channel has accepted (TM2). */
export interface Message extends Draft {
  id: string
  serial: string
  timestamp: number
  connectionId: string | undefined
}

const draftsSchema = z
  .array(
    z.object({
      action: optional(z.int()),
      id: optional(z.string().min(1)),
      name: optional(z.string()),
      clientId: optional(z.string()),
      data: optional(z.union([z.string(), z.instanceof(Uint8Array), jsonContainer], 'expected text, bytes or JSON')),
      encoding: optional(z.string()),
      extras: optional(jsonContainer.refine((extras) => !Array.isArray(extras), 'expected an object')),
    }),
  )
  .min(1)

export function parseDrafts(input: unknown): Draft[] {
  const messages = parseOrRefuse(draftsSchema, input, 'invalidMessage', 'messages')
  return messages.map(({ action = MESSAGE_CREATE, id, name, clientId, data, encoding, extras }) => {
    if (action !== MESSAGE_CREATE) {
      throw new Refusal('immutableMessages', 'The sandbox does not update, delete or append to messages')
    }
    return { id, name, clientId, extras, ...payloadFromWire(data, encoding) }
  })
}

/** TM6. Text data counts in UTF-8 bytes, as it does in the SDK's own check. */
export function messageSize({ name = '', clientId = '', data = '', extras }: Draft): number {
  return name.length + clientId.length + Buffer.byteLength(data) + (extras ? JSON.stringify(extras).length : 0)
}

export function messageToWire(message: Message, format: WireFormat) {
  const { id, name, clientId, connectionId, timestamp, serial, extras } = message
  const { data, encoding } = payloadToWire(message, format)
  return { id, name, clientId, connectionId, timestamp, action: MESSAGE_CREATE, serial, extras, data, encoding }
}
