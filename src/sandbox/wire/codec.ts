import { Encoder } from '@msgpack/msgpack'
import { readMsgpack } from '../../core/codec/msgpack-reader.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import { Refusal, type ErrorKind } from '../errors.ts'

const msgpack = new Encoder({ ignoreUndefined: true })

export function encode(value: unknown, format: WireFormat): Buffer {
  return format === 'json' ? Buffer.from(JSON.stringify(value)) : Buffer.from(msgpack.encodeSharedRef(value))
}

/** Decodes `bytes`, or refuses them as `kind`. */
export function decode(bytes: Buffer, format: WireFormat, kind: ErrorKind): unknown {
  try {
    return format === 'json' ? JSON.parse(bytes.toString()) : readMsgpack(bytes)
  } catch {
    throw new Refusal(kind, `Expected ${format}, but the data does not parse as that`)
  }
}

/** A value bound for many clients, serialised at most once for each format. */
export class Broadcast {
  readonly #render: (format: WireFormat) => unknown
  readonly #encoded: Partial<Record<WireFormat, Buffer>> = {}

  constructor(render: (format: WireFormat) => unknown) {
    this.#render = render
  }

  bytes(format: WireFormat): Buffer {
    return (this.#encoded[format] ??= encode(this.#render(format), format))
  }
}
