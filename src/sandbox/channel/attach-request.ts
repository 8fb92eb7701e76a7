import { z } from 'zod'
import { Flag } from '../../shared/protocol.ts'
import { parseOrRefuse } from '../errors.ts'
import { wholeNumber } from '../wire/fields.ts'
import type { AttachFrame } from '../wire/frame.ts'
import type { Address } from './address.ts'
import { ALL_MODES, DEFAULT_MODES, MODE_NAMES, toFlags } from './modes.ts'
import { METRICS, type Metric } from './occupancy.ts'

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
  /** False to be spared one's own messages. True cannot undo the connection's choice. */
  echo: boolean
  deltas: boolean
  /** Whether every append is to arrive as the whole message. */
  fullAppends: boolean
  /** The metrics to report in `[meta]occupancy` messages. */
  occupancy: readonly Metric[] | undefined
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
    echo: z.enum(['true', 'false']),
    delta: z.literal('vcdiff'),
    appendMode: z.literal('full'),
    occupancy: z
      .enum(['metrics', ...METRICS.map((metric) => `metrics.${metric}`)])
      .transform((value) => METRICS.filter((metric) => value === 'metrics' || value === `metrics.${metric}`)),
  })
  .partial()

export function parseAttachRequest(frame: AttachFrame, address: Address): AttachRequest {
  const { flags = 0, channelSerial } = frame
  const given: Record<string, string | undefined> = { ...address.params, ...frame.params }
  // Ably offers neither through a filter.
  if (address.filter) given.rewind = given.delta = undefined

  const params = parseOrRefuse(paramsSchema, given, 'invalidParameter', 'channel params')
  const recognised = Object.keys(paramsSchema.shape).flatMap((name) => (given[name] ? [[name, given[name]]] : []))
  // Older SDKs mark a reattachment with a flag, where newer ones send a serial.
  const rewind = flags & Flag.ATTACH_RESUME ? undefined : params.rewind
  return {
    modes: params.modes ?? (flags & ALL_MODES || DEFAULT_MODES),
    params: Object.fromEntries(recognised),
    channelSerial,
    rewind: rewind && { ...rewind, count: Math.min(rewind.count, params.rewindLimit ?? Infinity) },
    echo: params.echo !== 'false',
    deltas: params.delta !== undefined,
    fullAppends: params.appendMode !== undefined,
    occupancy: params.occupancy,
  }
}
