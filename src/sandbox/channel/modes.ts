import { allows } from '../../core/auth/capability.ts'
import type { Operation } from '../../shared/operations.ts'
import { Flag } from '../../shared/protocol.ts'
import { demand, lacking, type Caller } from '../auth/caller.ts'
import { isWritable, type Address } from './address.ts'
import type { AttachRequest } from './attach-request.ts'

/** Each channel mode (TB2d), and the capability that it takes. */
const OPERATION_OF_MODE = {
  PRESENCE: 'presence',
  PUBLISH: 'publish',
  SUBSCRIBE: 'subscribe',
  PRESENCE_SUBSCRIBE: 'subscribe',
  ANNOTATION_PUBLISH: 'annotation-publish',
  ANNOTATION_SUBSCRIBE: 'annotation-subscribe',
  OBJECT_SUBSCRIBE: 'object-subscribe',
  OBJECT_PUBLISH: 'object-publish',
} as const satisfies Partial<Record<keyof typeof Flag, Operation>>

export type Mode = keyof typeof OPERATION_OF_MODE

export const MODE_NAMES = Object.keys(OPERATION_OF_MODE) as Mode[]

export const toFlags = (modes: readonly Mode[]): number => modes.reduce((flags, mode) => flags | Flag[mode], 0)

export const ALL_MODES = toFlags(MODE_NAMES)
export const DEFAULT_MODES = toFlags(['PRESENCE', 'PUBLISH', 'SUBSCRIBE', 'PRESENCE_SUBSCRIBE', 'ANNOTATION_PUBLISH'])

/** The modes of `request` that the caller may have. Refuses the attachment if there are none. */
export function grantModes(caller: Caller, address: Address, request: AttachRequest): number {
  const wanted: Mode[] = isWritable(address) ? MODE_NAMES.filter((mode) => request.modes & Flag[mode]) : ['SUBSCRIBE']
  const granted = wanted.filter((mode) => allows(caller.capability, OPERATION_OF_MODE[mode], address.resource))
  if (granted.length === 0) {
    throw lacking([...new Set(wanted.map((mode) => OPERATION_OF_MODE[mode]))].join(' or '), address.resource)
  }
  if (request.occupancy) demand(caller, 'channel-metadata', address.name)
  return toFlags(granted)
}
