import { forJson } from '../../core/codec/encode.ts'
import { asNumber, asString, isObject, type JsonObject } from '../../core/codec/json.ts'
import { itemKindOf } from '../../core/formats/frame.ts'
import type { FrameRow } from '../../shared/captures.ts'
import { flagNames, frameActionName, ITEM_FIELDS } from '../../shared/protocol.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { bodyOf, itemOfEntry, type StoredEntry } from '../capture/entry.ts'

function summarise(frame: JsonObject, receivedItems: number | undefined): string {
  const kind = itemKindOf(frame)
  const sent = kind && frame[ITEM_FIELDS[kind]]
  const items = Array.isArray(sent) ? sent.length : receivedItems
  const { error, flags, params, msgSerial, count, connectionId } = frame
  const parts = [
    isObject(error) && `${asNumber(error.code) ?? 'error'} ${asString(error.message) ?? ''}`,
    items !== undefined && plural(items, kind === 'presence' ? 'member' : (kind ?? 'item')),
    isObject(params) && Object.keys(params).length > 0 && JSON.stringify(params),
    typeof flags === 'number' && flagNames(flags).join(' '),
    !kind && typeof msgSerial === 'number' && `msgSerial ${msgSerial}, count ${asNumber(count) ?? 1}`,
    'connectionDetails' in frame && `connection ${asString(connectionId)}`,
  ]
  return parts.filter(Boolean).join(' · ')
}

function describeFrame({
  frame,
  socket,
  items,
}: JsonObject): Pick<FrameRow, 'action' | 'summary' | 'failed' | 'errorCode'> {
  if (isObject(frame)) {
    return {
      action: frameActionName(frame.action),
      summary: summarise(frame, asNumber(items)),
      failed: isObject(frame.error),
      errorCode: isObject(frame.error) ? asNumber(frame.error.code) : undefined,
    }
  }
  if (!isObject(socket)) return { action: 'UNREADABLE', summary: 'The bytes were not a protocol frame.', failed: true }
  const resuming = isObject(socket.params) && 'resume' in socket.params
  return {
    action: 'open socket',
    summary: `${asString(socket.url)}${resuming ? ' · asks to resume' : ''}`,
    failed: false,
  }
}

export function frameRow(entry: StoredEntry): FrameRow {
  const body = bodyOf(entry)
  const { summary, ...described } = describeFrame(body)
  return {
    id: entry.id,
    at: entry.at ?? 0,
    direction: body.direction === 'out' ? 'out' : 'in',
    channel: entry.channel,
    size: asNumber(body.size) ?? 0,
    summary: escapeControls(summary),
    ...described,
  }
}

/** The frame as JSON text, with the items that were stored apart from it put back. */
export function frameJson(body: JsonObject, items: StoredEntry[]): string {
  const { frame, socket, size } = body
  if (!isObject(frame)) return JSON.stringify(socket ?? { unreadableBytes: size })
  const kind = itemKindOf(frame)
  if (!kind || items.length === 0) return JSON.stringify(frame)
  return JSON.stringify({ ...frame, [ITEM_FIELDS[kind]]: items.map((entry) => forJson(itemOfEntry(entry).wire)) })
}
