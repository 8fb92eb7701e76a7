import { Keyring } from '../core/codec/keyring.ts'
import { decodeWire } from './messages.ts'

const NO_KEYS = new Keyring([])

/** A wire message as it reads without any key. */
export const readoutOf = (wire, kind = 'message', channel = 'orders') => ({
  item: { kind, channel, wire },
  decoded: decodeWire(wire, channel, NO_KEYS),
})

/** A wire message whose payload is `value`, or the JSON text that it is. */
export const json = (value, fields = {}) => ({
  ...fields,
  encoding: 'json',
  data: typeof value === 'string' ? value : JSON.stringify(value),
})
