import { z } from 'zod'
import { Action, type WireFormat } from '../../shared/protocol.ts'
import { parseOrRefuse, type ErrorInfo } from '../errors.ts'
import { decode } from './codec.ts'
import { optional } from './fields.ts'

// Params are strings (TB2c), but ably-js sends `{ rewind: 1 }` as it is given.
const param = z.union([z.string(), z.number(), z.boolean()]).transform(String)

const clientFrameSchema = z.discriminatedUnion('action', [
  z.object({ action: z.literal(Action.HEARTBEAT), id: optional(z.string()) }),
  z.object({ action: z.literal([Action.DISCONNECT, Action.CLOSE]) }),
  z.object({ action: z.literal(Action.AUTH), auth: z.object({ accessToken: z.string() }) }),
  z.object({
    action: z.literal(Action.ATTACH),
    channel: z.string(),
    channelSerial: optional(z.string()),
    flags: optional(z.int()),
    params: optional(z.record(z.string(), optional(param))),
  }),
  z.object({ action: z.literal([Action.DETACH, Action.SYNC]), channel: z.string() }),
  z.object({
    action: z.literal([Action.MESSAGE, Action.PRESENCE, Action.ANNOTATION, Action.OBJECT]),
    channel: z.string(),
    msgSerial: z.int().nonnegative(),
    // Checked later: a bad message costs its publisher a NACK, not the connection.
    messages: z.unknown().optional(),
    presence: z.unknown().optional(),
    annotations: z.unknown().optional(),
  }),
])

export type ClientFrame = z.output<typeof clientFrameSchema>
export type AttachFrame = Extract<ClientFrame, { action: typeof Action.ATTACH }>
/** A frame that is answered by an ACK or a NACK (RTN7a). */
export type PublishFrame = Extract<ClientFrame, { msgSerial: number }>

export function parseFrame(bytes: Buffer, format: WireFormat): ClientFrame {
  return parseOrRefuse(clientFrameSchema, decode(bytes, format, 'protocolViolation'), 'protocolViolation', 'frame')
}

/** TR4 */
export interface ServerFrame {
  action: (typeof Action)[keyof typeof Action]
  id?: string | undefined
  channel?: string
  channelSerial?: string
  connectionId?: string | undefined
  connectionDetails?: Record<string, string | number | undefined>
  count?: number
  error?: ErrorInfo | undefined
  flags?: number
  messages?: object[]
  presence?: object[]
  annotations?: object[]
  msgSerial?: number
  params?: Record<string, string> | undefined
  res?: { serials: (string | null)[] }[]
  timestamp?: number
}
