/** Numbers and names of Ably's realtime protocol, version 6. Codes in comments are points of its specification. */

/** TR2 */
export const Action = {
  HEARTBEAT: 0,
  ACK: 1,
  NACK: 2,
  CONNECT: 3,
  CONNECTED: 4,
  DISCONNECT: 5,
  DISCONNECTED: 6,
  CLOSE: 7,
  CLOSED: 8,
  ERROR: 9,
  ATTACH: 10,
  ATTACHED: 11,
  DETACH: 12,
  DETACHED: 13,
  PRESENCE: 14,
  MESSAGE: 15,
  SYNC: 16,
  AUTH: 17,
  ACTIVATE: 18,
  OBJECT: 19,
  OBJECT_SYNC: 20,
  ANNOTATION: 21,
} as const

/** TR3 */
export const Flag = {
  HAS_PRESENCE: 1 << 0,
  HAS_BACKLOG: 1 << 1,
  RESUMED: 1 << 2,
  TRANSIENT: 1 << 4,
  ATTACH_RESUME: 1 << 5,
  HAS_OBJECTS: 1 << 7,
  PRESENCE: 1 << 16,
  PUBLISH: 1 << 17,
  SUBSCRIBE: 1 << 18,
  PRESENCE_SUBSCRIBE: 1 << 19,
  ANNOTATION_PUBLISH: 1 << 21,
  ANNOTATION_SUBSCRIBE: 1 << 22,
  OBJECT_SUBSCRIBE: 1 << 24,
  OBJECT_PUBLISH: 1 << 25,
} as const

export const ITEM_KINDS = ['message', 'presence', 'annotation'] as const
export type ItemKind = (typeof ITEM_KINDS)[number]

/** Each kind's actions, indexed by their number on the wire (TM5, TP2, TAN2b). */
export const ITEM_ACTIONS = {
  message: ['message.create', 'message.update', 'message.delete', 'meta', 'message.summary', 'message.append'],
  presence: ['absent', 'present', 'enter', 'leave', 'update'],
  annotation: ['annotation.create', 'annotation.delete'],
} as const satisfies Record<ItemKind, readonly string[]>

/** The field of a frame or envelope that holds each kind's items. */
export const ITEM_FIELDS = {
  message: 'messages',
  presence: 'presence',
  annotation: 'annotations',
} as const satisfies Record<ItemKind, string>

export const CONNECTION_STATES = [
  'initialized',
  'connecting',
  'connected',
  'disconnected',
  'suspended',
  'closing',
  'closed',
  'failed',
] as const
export type ConnectionState = (typeof CONNECTION_STATES)[number]

export const CHANNEL_STATES = [
  'initialized',
  'attaching',
  'attached',
  'detaching',
  'detached',
  'suspended',
  'failed',
] as const
export type ChannelState = (typeof CHANNEL_STATES)[number]

export type WireFormat = 'json' | 'msgpack'

const actionNames = new Map<unknown, string>(Object.entries(Action).map(([name, code]) => [code, name]))

export function frameActionName(action: unknown): string {
  return actionNames.get(action) ?? `UNKNOWN (${typeof action === 'number' ? action : '?'})`
}

export function flagNames(flags: number): string[] {
  return Object.entries(Flag).flatMap(([name, bit]) => (flags & bit ? [name] : []))
}
