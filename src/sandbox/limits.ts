const KiB = 1024
const MiB = 1024 * KiB
const SECOND = 1000

/** Sizes are in bytes and times in milliseconds. */
export const DEFAULT_LIMITS = {
  // Ably's own, as for a standard account (CD2, TO3l8, TO3l9).
  maxMessageSize: 64 * KiB,
  maxFrameSize: 512 * KiB,
  maxIdleInterval: 15 * SECOND,
  connectionStateTtl: 120 * SECOND,
  messageTtl: 120 * SECOND,

  // The sandbox's, which bound its memory.
  maxRetainedBytes: 128 * MiB,
  maxChannels: 50_000,
  maxConnections: 10_000,
  maxReceiptSerials: 10_000,
  /** Unsent bytes on a socket at which its channels pause, to catch up from their logs later. */
  congestionBytes: 1 * MiB,
  /** Unsent bytes at which the socket is dropped. Only replies to a client that never reads get this far. */
  maxUnsentBytes: 16 * MiB,
}

export type Limits = Readonly<typeof DEFAULT_LIMITS>
