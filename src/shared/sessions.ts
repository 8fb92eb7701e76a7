import type { AblyErrorInfo } from './captures.ts'
import type { AttachOptions, Occupancy } from './channels.ts'
import type { ProfileColour } from './profile-look.ts'
import type { Credential } from './profiles.ts'
import type { ChannelState, ConnectionState } from './protocol.ts'

export const DEMO_PROFILE_ID = 'demo'

export interface LiveChannel {
  name: string
  state: ChannelState
  reason?: AblyErrorInfo
  /** Messages in each of the last whole seconds, oldest first. */
  rates: number[]
  options: AttachOptions
  /** The modes that Ably granted, while attached. */
  modes?: string[] | undefined
  occupancy?: Occupancy | undefined
  /** Bytes that came as deltas, and what they would have been in full. */
  deltas?: { sent: number; full: number } | undefined
  /** The clientIds that this session has entered into presence. */
  entered: string[]
}

/** As whom a session is connected. */
export interface Identity {
  credential: Credential['type']
  clientId?: string | undefined
  role?: string | undefined
  /** When the current token expires, if it says. */
  expiresAt?: number | undefined
}

export const FAULTS = ['drop-socket', 'refuse-resume', 'go-dark', 'come-back', 'expire-token', 'fail-channel'] as const
export type Fault = (typeof FAULTS)[number]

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
  identity: Identity
  channels: LiveChannel[]
  /** Traffic is recent enough that the rates change by the second, with no event to say so. */
  busy: boolean
  /** Why the session could not be recovered after a restart, if it could not. */
  recoveryError?: string | undefined
  /** Why entries are not reaching the disk, while they are not. */
  recordingError?: string
  /** Entries that arrived but could not be stored. */
  unrecorded: number
}
