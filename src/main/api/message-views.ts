import { isChange, type Folded } from '../../core/channel/fold.ts'
import { talliesOf } from '../../core/channel/summary.ts'
import { asBuffer } from '../../core/codec/base64.ts'
import { stepsOf, type Decoded } from '../../core/codec/decode.ts'
import { wireBytes, withoutDelta } from '../../core/codec/delta.ts'
import { forJson } from '../../core/codec/encode.ts'
import { actionOf } from '../../core/codec/item.ts'
import { asNumber, asString, isObject } from '../../core/codec/json.ts'
import { payloadOf, sizeOf, viewOf, type Payload } from '../../core/codec/payload.ts'
import type { DecodingStep, MessageDetail, MessageRow } from '../../shared/records.ts'
import { compactJson, escapeControls } from '../../shared/text.ts'
import type { StoredEntry } from '../capture/entry.ts'

const PREVIEW_CHARS = 240
const PREVIEW_BYTES = 48
const LEAD_CHARS = 14

function previewOf(payload: Payload): string {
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

/** An entry, decoded, and perhaps with later changes folded in. */
export interface ReadMessage extends Folded {
  entry: StoredEntry
}

/** What only some messages have. */
function particularsOf({ item, versions }: ReadMessage): Partial<MessageRow> {
  const { wire, expanded, origin, kind } = item
  const version = isObject(wire.version) ? wire.version : {}
  // A single change is dated and signed by whoever made it; a folded message, by its first version.
  const changedBy = versions === 1 &&
    isChange(item) && { timestamp: asNumber(version.timestamp), clientId: asString(version.clientId) }
  return {
    ...(changedBy && changedBy.timestamp !== undefined && { timestamp: changedBy.timestamp }),
    ...(changedBy && changedBy.clientId !== undefined && { clientId: changedBy.clientId }),
    origin,
    note: asString(kind === 'annotation' ? wire.type : version.description),
    userClaim: isObject(wire.extras) ? asString(wire.extras.userClaim) : undefined,
    delta: expanded instanceof Uint8Array ? { sent: wireBytes(wire)?.length ?? 0, full: expanded.length } : undefined,
    versions: versions > 1 ? versions : undefined,
    tallies: talliesOf(wire),
  }
}

export function messageRow(message: ReadMessage): MessageRow {
  const { entry, item, decoded } = message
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
    ...particularsOf(message),
  }
  if (decoded.error) return { ...envelope, preview: '', size: sizeOf(payloadOf(wire.data)), error: decoded.error }
  const { payload, key, unverified } = decoded
  return { ...envelope, type: payload.type, preview: previewOf(payload), size: sizeOf(payload), key, unverified }
}

/** A row whose preview starts just before the first match, so that the match is in sight. */
export function rowAround(message: ReadMessage, pattern: RegExp | undefined): MessageRow {
  const row = messageRow(message)
  const { payload } = message.decoded
  if (!pattern || !payload || !('text' in payload)) return row
  const start = payload.text.search(pattern) - LEAD_CHARS
  return start > 0 ? { ...row, preview: `…${previewOf({ ...payload, text: payload.text.slice(start) })}` } : row
}

function stepViews(encoding: unknown, { undone, error }: Decoded): DecodingStep[] {
  const done = undone.map(({ step, key, result }): DecodingStep => ({ step, key, result: viewOf(result) }))
  if (!error) return done
  const left = stepsOf(encoding).reverse().slice(done.length)
  return [...done, ...left.map((step, index): DecodingStep => (index === 0 ? { step, failed: true } : { step }))]
}

export function messageDetail(message: ReadMessage): MessageDetail {
  const { entry, item, decoded } = message
  const { data, ...envelope } = item.wire
  return {
    ...messageRow(message),
    serial: entry.serial,
    ...(!decoded.error && { fragments: decoded.fragments, secretFields: decoded.secretFields }),
    payload: decoded.payload && viewOf(decoded.payload),
    envelope: JSON.stringify({ channel: item.channel, ...envelope }),
    wireMessage: JSON.stringify({ channel: item.channel, ...forJson(withoutDelta(item)) }),
    wireData: viewOf(payloadOf(data)),
    steps: stepViews(envelope.encoding, decoded),
  }
}
