import { Keyring } from '../core/codec/keyring.ts'
import { decodeWire } from './messages.ts'

export const START = 1_790_000_000_000

/** Wire messages as a model observes them, 100 ms apart unless they give their `time` from the start. */
export function observationsOf(messages, keyring = new Keyring([])) {
  let clock = 0
  return messages.map((given, index) => {
    if (given.frame || given.change || given.marker)
      return { itemCount: 0, ...given, ref: index + 1, at: START + (clock = given.time ?? clock) }
    const { channel = 'ai:chat', kind = 'message', time, headers, origin, delay = 0, data, ...fields } = given
    clock = time ?? clock + 100
    const wire = {
      id: `m${index}`,
      timestamp: START + clock,
      clientId: 'agent',
      ...(headers && { extras: { headers } }),
      ...(typeof data === 'object' ? { data: JSON.stringify(data), encoding: 'json' } : { data }),
      ...fields,
    }
    return {
      ref: index + 1,
      at: START + clock + delay,
      item: { kind, channel, wire, origin },
      decoded: decodeWire(wire, channel, keyring),
    }
  })
}

export function observed<Model extends { observe(observation): void }>(model: Model, messages, keyring?): Model {
  for (const observation of observationsOf(messages, keyring)) model.observe(observation)
  return model
}

/** A frame that only lets time pass. */
export const heartbeat = (time: number) => ({ time, frame: { direction: 'in', frame: { action: 0 } } })

export const token = (responseId: string, name: string, data?: string, fields = {}) => ({
  name,
  data,
  headers: { responseId },
  ...fields,
})

const change =
  (action: number) =>
  (serial: string, version: number, data: string, fields = {}) => ({
    action,
    serial,
    data,
    version: { serial: `${serial}:${String(version).padStart(6, '0')}` },
    ...fields,
  })
export const append = change(5)
export const update = change(1)

export const request = (toolCallId: string, data: object, fields = {}) => ({
  name: 'approval-request',
  headers: { toolCallId },
  data,
  ...fields,
})
export const decision = (toolCallId: string, decision: string, userClaim?: string, fields = {}) => ({
  name: 'approval-response',
  clientId: 'manager',
  extras: { headers: { toolCallId }, userClaim },
  data: { decision },
  ...fields,
})

export const run = (name: string, transport: object, codec?: object, fields = {}) => ({
  name,
  extras: { ai: { transport, codec } },
  ...fields,
})
