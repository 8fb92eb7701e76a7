import { Action, ITEM_FIELDS } from '../../../shared/protocol.ts'
import { fromBase64 } from '../../codec/base64.ts'
import type { JsonObject } from '../../codec/json.ts'
import type { Document } from '../document.ts'
import { itemKindOf, itemsOfFrame } from '../frame.ts'
import { tryParse } from './json-record.ts'
import { assertRecordFits, byLine, type LineReader, type Syntax } from './syntax.ts'

const NAME = 'an ably-js debug log'
const NOTE =
  'A debug log escapes nothing, so it is read as well as can be: a payload that holds "; " or "]" may be wrong.'

const FRAME_START = /(received on \w+:|sending msg;) \[ProtocolMessage; action=(\w+)/
const FRAME_END = /\](?:; connectionId = \S*)?\s*$/
const LOG_LINE = /Ably: \w/
const LIST =
  /; (?:messages|presence|annotations)=\[ \[Wire\w+(.*)\] \](?:; (?:flags|params|error)=.*)?\](?:; connectionId = \S*)?\s*$/s
const ITEM_FIELD = new RegExp(
  '; (id|name|data(?: \\((?:buffer|json)\\))?|encoding|clientId|connectionId|connectionKey|timestamp|extras|action|' +
    'serial|version|annotations|size|type|count|messageSerial)=',
)
const JSON_FIELDS = ['timestamp', 'extras', 'action', 'version', 'annotations', 'count', 'data (json)']

function wireOf(text: string): JsonObject {
  const parts = text.split(ITEM_FIELD)
  const wire: JsonObject = {}
  for (let index = 1; index < parts.length; index += 2) {
    const [field = '', value = ''] = parts.slice(index, index + 2)
    const absent = field !== 'data' && (value === 'null' || value === 'undefined')
    if (absent || field === 'size') continue
    const parsed =
      field === 'data (buffer)' ? fromBase64(value) : JSON_FIELDS.includes(field) ? tryParse(value)?.value : value
    wire[field.startsWith('data') ? 'data' : field] = parsed ?? value
  }
  return wire
}

function documentOf(text: string, line: number): Document {
  const [, how, name = ''] = FRAME_START.exec(text) ?? []
  const list = LIST.exec(text)
  const header = text.slice(text.indexOf('[ProtocolMessage'), list?.index)
  const fields = [...header.matchAll(/; (id|channel|connectionId|timestamp)=(.*?)(?=; \w+=|$)/gs)]
  const frame: JsonObject = Object.fromEntries(
    fields.map(([, field, value]) => [field, field === 'timestamp' ? Number(value) : value]),
  )
  frame.action = Action[name as keyof typeof Action]

  const kind = itemKindOf(frame)
  if (kind && !list && /; \w+=\[ \[Wire/.test(text)) return { line, damage: 'The logged frame is cut short.' }
  if (kind && list)
    frame[ITEM_FIELDS[kind]] = (list[1] ?? '').split(/\], \[Wire(?:Message|PresenceMessage|Annotation)/).map(wireOf)
  const items = itemsOfFrame(frame).map((item) =>
    how === 'sending msg;' ? { ...item, origin: 'sent' as const } : item,
  )
  return { line, form: NAME, note: NOTE, items }
}

class LogReader implements LineReader {
  #frame: { text: string; line: number } | undefined

  line(raw: string, line: number): Document[] {
    // A browser's console may turn its spaces into no-break ones when copied.
    const text = raw.replace(/^.*?(?=; data[= ]|$)/s, (envelope) => envelope.replaceAll('\u00a0', ' '))
    const startsEntry = LOG_LINE.test(text) || FRAME_START.test(text)
    const ended = startsEntry ? this.end() : []
    if (FRAME_START.test(text)) this.#frame = { text, line }
    // A payload with a line break goes on in the next line.
    else if (this.#frame) this.#frame.text += `\n${text}`
    assertRecordFits(this.#frame?.text.length ?? 0, line)
    return this.#frame && FRAME_END.test(text) && LIST.test(this.#frame.text) ? [...ended, ...this.end()] : ended
  }

  end(): Document[] {
    const frame = this.#frame
    this.#frame = undefined
    return frame ? [documentOf(frame.text, frame.line)] : []
  }
}

export const debugLog: Syntax = {
  name: NAME,
  sign: /^[^{\r\n]*(?:Ably: \w+[.(]|\[ProtocolMessage; action=)/m,
  splitter: () => byLine(new LogReader()),
}
