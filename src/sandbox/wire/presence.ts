import { z } from 'zod'
import { parseOrRefuse } from '../errors.ts'
import { contentFields, withPayload, type Content, type Stamp } from './content.ts'

/** TP2 */
export const PresenceAction = { PRESENT: 1, ENTER: 2, LEAVE: 3, UPDATE: 4 } as const
export type PresenceAction = (typeof PresenceAction)[keyof typeof PresenceAction]

export interface PresenceDraft extends Content {
  action: PresenceAction
}

/** TP3 */
export interface PresenceMessage extends Omit<Content, 'id'>, Omit<Stamp, 'serial'> {
  kind: 'presence'
  action: PresenceAction
  clientId: string
  connectionId: string
}

const { ENTER, LEAVE, UPDATE } = PresenceAction

const draftsSchema = z.array(z.object({ ...contentFields, action: z.literal([ENTER, LEAVE, UPDATE]) })).min(1)

export function parsePresenceDrafts(input: unknown): PresenceDraft[] {
  return parseOrRefuse(draftsSchema, input, 'invalidMessage', 'presence messages').map(withPayload)
}
