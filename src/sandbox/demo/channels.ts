import { createHash } from 'node:crypto'

const NAMES = [
  'orders:eu',
  'orders:us',
  'payments',
  'mutable:support',
  'inventory:stock',
  'fleet:van-1',
  'fleet:van-2',
  'sensors:cold-room',
  'logs:storefront',
] as const

export type DemoChannel = (typeof NAMES)[number]

/** The most telling first. */
export const DEMO_CHANNELS: readonly string[] = NAMES

export interface DemoCipherKey {
  name: string
  key: Uint8Array
  /** Channel patterns, as in a capability. */
  channels: string[]
}

/** These keys are public, and must never change: saved captures of the demo are encrypted with them. */
function deriveKey(name: string, bits: 128 | 256, pattern: string): DemoCipherKey {
  const digest = createHash('sha256').update(`channelscope demo cipher key: ${name}`).digest()
  return { name, key: new Uint8Array(digest.subarray(0, bits / 8)), channels: [pattern] }
}

const ORDERS_KEY = deriveKey('demo-orders', 256, 'orders:*')
const PAYMENTS_KEY = deriveKey('demo-payments', 128, 'payments')

export const DEMO_CIPHER_KEYS: readonly DemoCipherKey[] = [ORDERS_KEY, PAYMENTS_KEY]

export const KEY_OF_CHANNEL: Partial<Record<string, DemoCipherKey>> = {
  'orders:eu': ORDERS_KEY,
  'orders:us': ORDERS_KEY,
  payments: PAYMENTS_KEY,
}
