import { parseChannelName } from '../../shared/channel-name.ts'
import type { Scope } from '../../shared/channels.ts'
import type { EntryKind } from './entry.ts'

/** All entries of one kind on one channel. Every view is a set of lanes. */
export interface Lane {
  id: number
  kind: EntryKind
  channel: string | null
  count: number
}

export interface Selection extends Scope {
  kinds: readonly EntryKind[]
  /** Leaves out everything that has a channel. */
  connectionOnly?: boolean
  /** Only what concerns the message with this serial. */
  serial?: string | undefined
}

/** Exactly this channel, where having none counts as one. */
export const onChannel = (channel: string | undefined): Partial<Selection> => ({
  channel,
  connectionOnly: channel === undefined,
})

export function selects({ kinds, channel, branch, connectionOnly }: Selection, lane: Lane): boolean {
  if (!kinds.includes(lane.kind)) return false
  if (connectionOnly) return lane.channel === null
  if (channel !== undefined) return lane.channel === channel
  return (
    branch === undefined ||
    (lane.channel !== null && `${parseChannelName(lane.channel).base}:`.startsWith(`${branch}:`))
  )
}
