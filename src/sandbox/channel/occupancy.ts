import { Flag } from '../../shared/protocol.ts'

/** CHM2 */
export const METRICS = [
  'connections',
  'publishers',
  'subscribers',
  'presenceConnections',
  'presenceMembers',
  'presenceSubscribers',
  'objectPublishers',
  'objectSubscribers',
] as const

export type Metric = (typeof METRICS)[number]
export type Occupancy = Record<Metric, number>

/** An attachment counts for what its modes allow, whether or not it does it. */
export function countOccupancy(attachments: { modes: number }[], presenceMembers: number): Occupancy {
  const having = (mode: number) => attachments.filter(({ modes }) => modes & mode).length
  return {
    connections: attachments.length,
    publishers: having(Flag.PUBLISH),
    subscribers: having(Flag.SUBSCRIBE),
    presenceConnections: having(Flag.PRESENCE),
    presenceMembers,
    presenceSubscribers: having(Flag.PRESENCE_SUBSCRIBE),
    objectPublishers: having(Flag.OBJECT_PUBLISH),
    objectSubscribers: having(Flag.OBJECT_SUBSCRIBE),
  }
}
