import { z } from 'zod'
import { parseOrRefuse } from '../errors.ts'
import { contentFields, withPayload, type Content, type Stamp } from './content.ts'
import { jsonObject, optional } from './fields.ts'

/** TM5 */
export const MessageAction = { CREATE: 0, UPDATE: 1, DELETE: 2, META: 3, SUMMARY: 4, APPEND: 5 } as const
export type MessageAction = (typeof MessageAction)[keyof typeof MessageAction]

const { CREATE, UPDATE, DELETE, APPEND } = MessageAction

/** What a client says about a change that it makes (MOP2). */
export interface ChangeNote {
  clientId?: string | undefined
  description?: string | undefined
  metadata?: object | undefined
}

/** A new message, or a change to the one at `serial`. */
export interface Draft extends Content {
  action?: typeof CREATE | typeof UPDATE | typeof DELETE | typeof APPEND | undefined
  serial?: string | undefined
  version?: ChangeNote | undefined
  /** TM2h */
  connectionKey?: string | undefined
}

/** A message that a channel has accepted, or one of its later versions (TM2). */
export interface Message extends Omit<Content, 'id'>, Stamp {
  kind: 'message'
  action: MessageAction
  /** Absent until the message is changed (TM2s). */
  version?: (ChangeNote & { serial: string; timestamp: number }) | undefined
  /** Its annotations, summed up by type (TM8a). */
  summary?: Record<string, object> | undefined
}

const noteSchema = z.object({
  clientId: optional(z.string()),
  description: optional(z.string()),
  metadata: optional(jsonObject),
})

const draftsSchema = z
  .array(
    z.object({
      ...contentFields,
      action: optional(z.literal([CREATE, UPDATE, DELETE, APPEND])),
      name: optional(z.string()),
      serial: optional(z.string()),
      version: optional(noteSchema),
      connectionKey: optional(z.string()),
    }),
  )
  .min(1)

export function parseDrafts(input: unknown): Draft[] {
  return parseOrRefuse(draftsSchema, input, 'invalidMessage', 'messages').map(withPayload)
}

export function newMessage({ id, name, clientId, extras, data, encoding }: Content, stamp: Stamp): Message {
  return { kind: 'message', action: CREATE, ...stamp, id: id ?? stamp.id, name, clientId, extras, data, encoding }
}

/** Sorts as text, in the order in which the versions were made. */
export const versionOf = ({ version, serial }: Message): string => version?.serial ?? serial
