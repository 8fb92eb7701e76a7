import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decodeWire, sealed, seededBytes } from '../../testing/messages.ts'
import { read } from '../../testing/reading.ts'
import { CipherKey } from '../codec/cipher-key.ts'
import { Keyring } from '../codec/keyring.ts'
import { toCsvRow } from './record-csv.ts'
import { toRecordLine } from './record-line.ts'
import { redactFrame, redactText } from './redact.ts'

const secret = seededBytes('orders')
const keyring = new Keyring([new CipherKey('orders', secret)])
const written = (write, wire, keys = keyring) =>
  write({ kind: 'message', channel: 'orders', wire }, decodeWire(wire, 'orders', keys))

describe('a record line', () => {
  it('has the documented fields, and the payload as sent, on one line', () => {
    const wire = sealed(secret, '{\n  "total": 127.0,\n  "id": 9007199254740993\n}', undefined, {
      id: 'c7:4:0',
      name: 'paid',
      timestamp: 5,
    })
    expect(written(toRecordLine, wire)).toBe(
      '{"kind":"message","channel":"orders","id":"c7:4:0","name":"paid","action":"message.create","timestamp":5,' +
        '"type":"json","data":{"total": 127.0,"id": 9007199254740993},"key":"orders"}',
    )
  })

  it('keeps the wire data of what it could not decode, so that it can be decrypted later', async () => {
    const wire = sealed(secret, '{"a":1}')
    const locked = written(toRecordLine, wire, new Keyring())
    expect(JSON.parse(locked)).toMatchObject({ ...wire, error: { code: 'no-key' } })
    expect(written(toRecordLine, (await read(locked)).wires[0])).toBe(written(toRecordLine, wire))
  })

  it('reads back as itself', async () => {
    const wires = fc.oneof(
      fc.record({ data: fc.string({ unit: 'binary' }) }),
      fc.record({ data: fc.uint8Array() }),
      fc.record({ data: fc.jsonValue({ maxDepth: 3 }).map(JSON.stringify), encoding: fc.constant('json') }),
      fc.record({ name: fc.string() }),
    )
    await fc.assert(
      fc.asyncProperty(wires, async (wire) => {
        const line = written(toRecordLine, wire)
        expect(written(toRecordLine, (await read(line)).wires[0])).toBe(line)
      }),
    )
  })
})

it.each([
  ['=1+1', "'=1+1"],
  [' @cmd', "' @cmd"],
  ['a,"b"\nc', '"a,""b""\nc"'],
])('a CSV cell of %j stays text', (data, cell) => {
  expect(written(toCsvRow, { data })).toContain(`,text,${cell},`)
})

it('redaction leaves no credential in a frame or an error', () => {
  const key = 'abc123.def456:0123456789abcdefghijklmnop'
  const frame = {
    connectionKey: 'SECRET',
    connectionDetails: { connectionKey: 'SECRET', maxIdleInterval: 5 },
    auth: { accessToken: 'SECRET' },
    messages: [{ connectionKey: 'SECRET' }],
    error: { message: `bad key ${key} or SECRET` },
  }
  redactFrame(frame, ['SECRET'])
  expect(JSON.stringify(frame)).not.toMatch(/SECRET|0123456789/)
  expect(frame.connectionDetails.maxIdleInterval).toBe(5)
  expect(redactText('token eyJhbGciOi.eyJpYXQi.c2ln at 127.0.0.1:7000')).toBe('token [removed] at 127.0.0.1:7000')
})
