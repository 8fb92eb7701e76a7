import { Keyring } from '../core/codec/keyring.ts'
import { BatchDecoder } from '../core/codec/neighbours.ts'
import { Diagnosis } from '../core/findings/diagnosis.ts'
import { chunksOf } from '../core/formats/bytes.ts'
import { readItems } from '../core/formats/read.ts'
import { START } from './observations.ts'

const frame = (type: string) => (second: number, value: object) => ({
  type,
  time: START / 1000 + second,
  opcode: 1,
  data: JSON.stringify(value),
})
export const send = frame('send')
export const receive = frame('receive')

export const socket = (frames, query = '') => ({
  startedDateTime: new Date(frames[0].time * 1000).toISOString(),
  request: { method: 'GET', url: `wss://realtime.example/?access_token=customer-token&v=6${query}` },
  response: { status: 101 },
  _webSocketMessages: frames,
})

export const harText = (...sockets) => JSON.stringify({ log: { entries: sockets } })

export async function diagnoseHar(...sockets) {
  const diagnosis = new Diagnosis(false)
  const decoder = new BatchDecoder(new Keyring([]))
  let ref = 0
  for await (const { events } of readItems(chunksOf(Buffer.from(harText(...sockets)))))
    for (const event of events)
      diagnosis.observe({ ...event, ...('item' in event && decoder.decode([event.item])[0]), ref: ++ref })
  return diagnosis.findings(true).findings
}
