import { asBuffer } from '../../core/codec/base64.ts'
import { decode, stepsOf, type Decoded } from '../../core/codec/decode.ts'
import { forJson } from '../../core/codec/encode.ts'
import { actionOf, type Item } from '../../core/codec/item.ts'
import { asNumber, asString } from '../../core/codec/json.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import { payloadOf, sizeOf, viewOf, type Payload } from '../../core/codec/payload.ts'
import type { DecodingStep, MessageDetail, MessageRow } from '../../shared/records.ts'
import { compactJson, escapeControls } from '../../shared/text.ts'
import { itemOfEntry, type StoredEntry } from '../capture/entry.ts'

const PREVIEW_CHARS = 240
const PREVIEW_BYTES = 48

export function previewOf(payload: Payload): string {
  if (payload.type === 'none') return ''
  if (payload.type === 'binary') {
    const hex = asBuffer(payload.bytes)
      .toString('hex', 0, PREVIEW_BYTES)
      .replace(/..(?=.)/g, '$& ')
    return payload.bytes.length > PREVIEW_BYTES ? `${hex}…` : hex
  }
  const start = payload.text.slice(0, PREVIEW_CHARS)
  return (
    escapeControls(payload.type === 'json' ? compactJson(start) : start) +
    (payload.text.length > PREVIEW_CHARS ? '…' : '')
  )
}

function rowOf(entry: StoredEntry, item: Item, decoded: Decoded): MessageRow {
  const { wire } = item
  const envelope = {
    id: entry.id,
    kind: item.kind,
    channel: item.channel,
    receivedAt: entry.at,
    timestamp: asNumber(wire.timestamp),
    name: asString(wire.name),
    action: actionOf(item),
    clientId: asString(wire.clientId),
  }
  if (decoded.error) return { ...envelope, preview: '', size: sizeOf(payloadOf(wire.data)), error: decoded.error }
  const { payload, key, unverified } = decoded
  return { ...envelope, type: payload.type, preview: previewOf(payload), size: sizeOf(payload), key, unverified }
}

export function messageRow(entry: StoredEntry, keyring: Keyring): MessageRow {
  const item = itemOfEntry(entry)
  return rowOf(entry, item, decode(item.wire, item.channel, keyring))
}

function stepViews(encoding: unknown, { undone, error }: Decoded): DecodingStep[] {
  const done = undone.map(({ step, key, result }): DecodingStep => ({ step, key, result: viewOf(result) }))
  if (!error) return done
  const left = stepsOf(encoding).reverse().slice(done.length)
  return [...done, ...left.map((step, index): DecodingStep => (index === 0 ? { step, failed: true } : { step }))]
}

export function messageDetail(entry: StoredEntry, keyring: Keyring): MessageDetail {
  const item = itemOfEntry(entry)
  const decoded = decode(item.wire, item.channel, keyring)
  const { data, ...envelope } = item.wire
  return {
    ...rowOf(entry, item, decoded),
    payload: decoded.payload && viewOf(decoded.payload),
    envelope: JSON.stringify({ channel: item.channel, ...envelope }),
    wireMessage: JSON.stringify({ channel: item.channel, ...forJson(item.wire) }),
    wireData: viewOf(payloadOf(data)),
    steps: stepViews(envelope.encoding, decoded),
  }
}
