import { z } from 'zod'
import type { WireFormat } from '../../shared/protocol.ts'
import { jsonContainer, jsonObject, optional } from './fields.ts'
import { payloadFromWire, payloadToWire, type Payload } from './payload.ts'

/** What a publisher may say in a message, a presence message and an annotation alike. */
export interface Content extends Payload {
  id?: string | undefined
  name?: string | undefined
  clientId?: string | undefined
  extras?: Record<string, unknown> | undefined
}

/** What a channel adds to everything that it accepts. */
export interface Stamp {
  id: string
  serial: string
  timestamp: number
  connectionId: string | undefined
}

export const contentFields = {
  id: optional(z.string().min(1)),
  clientId: optional(z.string()),
  data: optional(z.union([z.string(), z.instanceof(Uint8Array), jsonContainer], 'expected text, bytes or JSON')),
  encoding: optional(z.string()),
  extras: optional(jsonObject),
}

export function withPayload<T extends { data: string | object | undefined; encoding: string | undefined }>(
  fields: T,
): Omit<T, keyof Payload> & Payload {
  return { ...fields, ...payloadFromWire(fields.data, fields.encoding) }
}

/** TM6. Text data counts in UTF-8 bytes, as it does in the SDK's own check. */
export function contentSize({ name = '', clientId = '', data = '', extras }: Content): number {
  return name.length + clientId.length + Buffer.byteLength(data) + (extras ? JSON.stringify(extras).length : 0)
}

export function contentToWire(item: Content & Omit<Stamp, 'serial'>, format: WireFormat) {
  const { id, name, clientId, connectionId, timestamp, extras } = item
  const { data, encoding } = payloadToWire(item, format)
  return { id, name, clientId, connectionId, timestamp, extras, data, encoding }
}
