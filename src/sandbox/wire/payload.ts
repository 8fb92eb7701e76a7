import type { WireFormat } from '../../shared/protocol.ts'

/** A message's data in a form that belongs to neither format: bytes are bytes, with no `base64` step. */
export interface Payload {
  data?: string | Uint8Array | undefined
  encoding?: string | undefined
}

const ENDS_IN_BASE64 = /^(?:(.+)\/)?base64$/

export const withStep = (encoding: string | undefined, step: string) => (encoding ? `${encoding}/${step}` : step)

export function payloadFromWire(data: string | object | undefined, encoding: string | undefined): Payload {
  if (data === undefined || data instanceof Uint8Array) return { data, encoding }
  // The REST API takes an object or array inline; subscribers get it as an SDK would have sent it (RSL4d3).
  if (typeof data !== 'string') return { data: JSON.stringify(data), encoding: withStep(encoding, 'json') }

  const steps = ENDS_IN_BASE64.exec(encoding ?? '')
  if (!steps) return { data, encoding }
  const bytes = Buffer.from(data, 'base64')
  // Node decodes any text as base64. What would not come back the same is left for the subscriber to judge.
  if (bytes.toString('base64') !== data) return { data, encoding }
  // Copied out of Node's shared pool, of which a retained message would otherwise pin a whole slab.
  return { data: new Uint8Array(bytes), encoding: steps[1] }
}

/** RSL4c1, RSL4d1 */
export function payloadToWire({ data, encoding }: Payload, format: WireFormat): Payload {
  if (format === 'msgpack' || !(data instanceof Uint8Array)) return { data, encoding }
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength)
  return { data: bytes.toString('base64'), encoding: withStep(encoding, 'base64') }
}
