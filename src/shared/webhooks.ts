/** `unchecked`: it is signed, with a key that is not at hand. */
export const SIGNATURES = ['valid', 'invalid', 'unsigned', 'unchecked'] as const
export type Signature = (typeof SIGNATURES)[number]

export const MAX_DELIVERY_BYTES = 16 * 1024 * 1024

export interface ReceiverStatus {
  /** Absent once it has stopped. */
  url?: string | undefined
  capture: string
  deliveries: Record<Signature, number>
  refused: number
  lastRefusal?: string | undefined
}

export const signatureOf = (origin: string | undefined): Signature | undefined =>
  origin === undefined ? undefined : SIGNATURES.find((signature) => origin === `webhook-${signature}`)
