const KiB = 1024
const MiB = 1024 * KiB
const SECOND = 1000
export const HOUR = 3600 * SECOND

/** Sizes are in bytes and times in milliseconds. */
export const DEFAULT_LIMITS = {
  // Ably's own, as for a standard account (CD2, TO3l8, TO3l9).
  maxMessageSize: 64 * KiB,
  maxFrameSize: 512 * KiB,
  maxIdleInterval: 15 * SECOND,
  connectionStateTtl: 120 * SECOND,
  messageTtl: 120 * SECOND,
  persistedMessageTtl: 24 * HOUR,
  channelIdleTime: 60 * SECOND,
  remainPresentFor: 15 * SECOND,
  /** How long before a token stops being valid its client is asked for another (RTN22). */
  reauthMargin: 30 * SECOND,

  // Lifted unless they are asked for: see ACCOUNT_LIMITS.
  maxConnectionRate: Infinity,
  maxChannelRate: Infinity,
  maxMembers: Infinity,

  // The sandbox's, which bound its memory.
  maxRetainedBytes: 128 * MiB,
  maxPresenceBytes: 64 * MiB,
  maxApps: 100,
  maxChannels: 50_000,
  maxAttachments: 50_000,
  maxConnections: 10_000,
  maxReceiptSerials: 10_000,
  /** Unsent bytes on a socket at which its channels pause, to catch up from their logs later. */
  congestionBytes: 1 * MiB,
  /** Unsent bytes at which the socket is dropped. Only replies to a client that never reads get this far. */
  maxUnsentBytes: 16 * MiB,
}

export type Limits = Readonly<typeof DEFAULT_LIMITS>

/** What Ably allows a standard account. Rates are in publishes a second. */
export const ACCOUNT_LIMITS: Partial<Limits> = {
  maxConnectionRate: 50,
  maxChannelRate: 50,
  maxAttachments: 200,
  maxMembers: 200,
}
