import { z } from 'zod'
import { Flag } from '../../shared/protocol.ts'
import { parseOrRefuse } from '../errors.ts'
import { wholeNumber } from '../wire/fields.ts'
import type { AttachFrame } from '../wire/frame.ts'

/** TB2d */
const MODE_NAMES = [
  'PRESENCE',
  'PUBLISH',
  'SUBSCRIBE',
  'PRESENCE_SUBSCRIBE',
  'ANNOTATION_PUBLISH',
  'ANNOTATION_SUBSCRIBE',
  'OBJECT_SUBSCRIBE',
  'OBJECT_PUBLISH',
] as const

const toFlags = (names: readonly (keyof typeof Flag)[]) => names.reduce((flags, name) => flags | Flag[name], 0)

const ALL_MODES = toFlags(MODE_NAMES)
const DEFAULT_MODES = toFlags(['PRESENCE', 'PUBLISH', 'SUBSCRIBE', 'PRESENCE_SUBSCRIBE', 'ANNOTATION_PUBLISH'])

/** The newest `count` messages of the last `period` milliseconds. One of the two may be infinite. */
export interface Rewind {
  count: number
  period: number
}

export interface AttachRequest {
  modes: number
  /** The params that were recognised, as the client wrote them (RTL4k1). */
  params: Record<string, string>
  /** The last position that the client saw on an earlier attachment (RTL4c1). */
  channelSerial: string | undefined
  rewind: Rewind | undefined
}

function toRewind(value: string): Rewind {
  const amount = Number.parseInt(value, 10)
  if (value.endsWith('s')) return { count: Infinity, period: amount * 1000 }
  if (value.endsWith('m')) return { count: Infinity, period: amount * 60_000 }
  return { count: amount, period: Infinity }
}

const paramsSchema = z
  .object({
    modes: z
      .string()
      .transform((list) => list.toUpperCase().split(','))
      .pipe(z.array(z.enum(MODE_NAMES)))
      .transform(toFlags),
    rewind: z
      .string()
      .regex(/^\d{1,15}[sm]?$/, 'expected a number of messages, or a time such as 30s or 2m')
      .transform(toRewind),
    rewindLimit: wholeNumber,
  })
  .partial()

export function parseAttachRequest({ flags = 0, params = {}, channelSerial }: AttachFrame): AttachRequest {
  const { modes, rewind, rewindLimit } = parseOrRefuse(paramsSchema, params, 'invalidParameter', 'channel params')
  const recognised = Object.keys(paramsSchema.shape).flatMap((name) => (params[name] ? [[name, params[name]]] : []))
  // Older SDKs mark a reattachment with a flag, where newer ones send a serial.
  const rewinds = rewind && !(flags & Flag.ATTACH_RESUME)
  return {
    modes: modes ?? (flags & ALL_MODES || DEFAULT_MODES),
    params: Object.fromEntries(recognised),
    channelSerial,
    rewind: rewinds ? { ...rewind, count: Math.min(rewind.count, rewindLimit ?? Infinity) } : undefined,
  }
}
