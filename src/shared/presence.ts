import type { MessageRow } from './records.ts'

/** One client, with a row for each connection that it is present on. */
export interface PresentClient {
  clientId: string
  devices: (MessageRow & { connectionId: string; since: number | undefined })[]
}

export interface PresenceView {
  /** The first of `clientCount`, by clientId. */
  clients: PresentClient[]
  clientCount: number
  memberCount: number
  /** Ably is still sending the set. */
  syncing: boolean
}
