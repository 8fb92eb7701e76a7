import { asString, isObject, type JsonObject } from '../../codec/json.ts'
import type { Shape } from './shape.ts'
import { readList } from './wire-message.ts'

const RECORD_TYPES: unknown[] = ['event', 'result', 'status', 'log', 'error']

const isPrintedBuffer = (data: unknown): data is { data: number[] } =>
  isObject(data) && data.type === 'Buffer' && Array.isArray(data.data)

/** The command line prints messages decoded as far as it could, with `encoding` naming what is left. */
function wireOf({ event, timestamp, data, ...rest }: JsonObject): JsonObject {
  return {
    ...rest,
    name: rest.name ?? event,
    timestamp: typeof timestamp === 'string' ? Date.parse(timestamp) || undefined : timestamp,
    data: isPrintedBuffer(data) ? Uint8Array.from(data.data) : data,
  }
}

export const ablyCli: Shape = {
  name: "the Ably CLI's output",
  read(record, findings) {
    const { type, command, message, presenceMessage, messages } = record
    if (!RECORD_TYPES.includes(type) || 'data' in record || !(command || message || messages || record.status))
      return false
    findings.channel = asString(record.channel) ?? findings.channel
    const list: unknown[] = Array.isArray(messages) ? messages : type === 'event' ? [presenceMessage ?? message] : []
    for (const wire of list.filter(isObject).map(wireOf))
      readList([wire], findings, { channel: asString(wire.channel) ?? findings.channel })
    if (record.hasMore === true) findings.note('The Ably CLI stopped at its limit; the history has more.')
    return true
  },
}
