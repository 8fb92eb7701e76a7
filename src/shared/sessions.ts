import type { AblyErrorInfo } from './captures.ts'
import type { ProfileColour } from './profile-look.ts'
import type { ChannelState, ConnectionState } from './protocol.ts'

export const DEMO_PROFILE_ID = 'demo'

export interface LiveChannel {
  name: string
  state: ChannelState
  reason?: AblyErrorInfo
  /** Messages in each of the last whole seconds, oldest first. */
  rates: number[]
}

/** A profile's connection and the recording of it. */
export interface SessionStatus {
  profile: string
  name: string
  colour: ProfileColour
  readOnly: boolean
  capture: string
  state: ConnectionState
  reason?: AblyErrorInfo
  retryAt?: number
  connectionId?: string
  latency?: number
  channels: LiveChannel[]
  /** Why entries are not reaching the disk, while they are not. */
  recordingError?: string
  /** Entries that arrived but could not be stored. */
  unrecorded: number
}
