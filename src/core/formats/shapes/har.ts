import { asNumber, asString, isObject, type JsonObject } from '../../codec/json.ts'
import type { FrameBody } from '../frame.ts'
import { redactFrame, redactParams } from '../redact.ts'
import { tryParse } from '../syntaxes/json-record.ts'
import { readMsgpackDocuments } from '../syntaxes/msgpack.ts'
import { documentsInBytes } from './delivery.ts'
import type { Findings, Shape } from './shape.ts'
import { readList } from './wire-message.ts'

const BINARY_OPCODE = 2
const CHANNEL_PATH = /^\/channels\/([^/]+)\/(messages|history|presence(?:\/history)?)$/
/** No clock in milliseconds reads less, and none in seconds more. */
const LEAST_MILLISECONDS = 1e11

function frameOf({ opcode, data }: JsonObject): Pick<FrameBody, 'frame' | 'size'> {
  const bytes = Buffer.from(asString(data) ?? '', opcode === BINARY_OPCODE ? 'base64' : 'utf8')
  const [packed] = opcode === BINARY_OPCODE && bytes[0] !== 0x7b ? readMsgpackDocuments(bytes) : []
  const value = packed && 'value' in packed ? packed.value : tryParse(bytes.toString())?.value
  return { size: bytes.length, frame: isObject(value) && typeof value.action === 'number' ? value : undefined }
}

/** Chrome writes seconds, Playwright milliseconds or -1. */
function timeOf({ time }: JsonObject, fallback: number): number {
  const value = asNumber(time) ?? -1
  return value <= 0 ? fallback : Math.round(value < LEAST_MILLISECONDS ? value * 1000 : value)
}

function readSocket(url: URL, messages: JsonObject[], opened: number, findings: Findings): void {
  const frames = messages.map((message) => ({ message, ...frameOf(message) }))
  const params = Object.fromEntries(url.searchParams)
  const speaksAbly = frames.some(({ frame }) => frame && ('connectionDetails' in frame || 'channel' in frame))
  if (!speaksAbly && !('v' in params && ('key' in params || 'access_token' in params))) return

  const secrets = [params.key, params.access_token]
    .filter((secret) => secret !== undefined)
    .filter((secret) => secret.length >= 8)
  findings.frame(
    { direction: 'out', socket: { url: `${url.protocol}//${url.host}${url.pathname}`, params: redactParams(params) } },
    opened,
  )
  let at = opened
  for (const [position, { message, frame, size }] of frames.entries()) {
    if (frame) redactFrame(frame, secrets)
    else findings.problem(`Frame ${position + 1} of the socket to ${url.host} is damaged or cut short.`)
    findings.frame({ direction: message.type === 'send' ? 'out' : 'in', size, frame }, (at = timeOf(message, at)))
  }
}

function readRest(url: URL, request: JsonObject, response: JsonObject, findings: Findings): void {
  const [, name, resource = ''] = CHANNEL_PATH.exec(url.pathname) ?? []
  const sent = request.method === 'POST'
  const content = sent
    ? request.postData
    : request.method !== 'OPTIONS' && (asNumber(response.status) ?? 200) < 300 && response.content
  if (name === undefined || !isObject(content)) return
  const channel = new URLSearchParams(`n=${name.replace(/[+&]/g, encodeURIComponent)}`).get('n') ?? name
  if (typeof content.text !== 'string')
    return findings.note(`The HAR was saved without the content of a request for ${channel}.`)

  const known = {
    channel,
    origin: sent ? 'sent' : 'history',
    kind: resource.startsWith('presence') ? 'presence' : 'message',
  } as const
  for (const document of documentsInBytes(
    Buffer.from(content.text, content.encoding === 'base64' ? 'base64' : 'utf8'),
  )) {
    if ('damage' in document) findings.problem(`In the history of ${channel}: ${document.damage}`)
    if (!('value' in document)) continue
    const enveloped =
      isObject(document.value) && 'statusCode' in document.value ? (document.value.response ?? []) : undefined
    readList(Array.isArray(enveloped) ? enveloped : [document.value], findings, known)
  }
}

/** One request of a HAR file. Its headers and cookies are never read, so no credential in them is kept. */
export const harEntry: Shape = {
  name: 'a HAR file',
  read({ request, response, startedDateTime, _webSocketMessages: messages, log }, findings) {
    if (isObject(log) && Array.isArray(log.entries))
      return findings.inner(log.entries.map((value: unknown) => ({ value })))
    if (!isObject(request) || typeof request.url !== 'string') return false
    if (!URL.canParse(request.url)) return true
    const url = new URL(request.url)
    const frames = Array.isArray(messages) ? messages.filter(isObject) : []
    const opened = Date.parse(asString(startedDateTime) ?? '') || timeOf(frames[0] ?? {}, 0)
    if (Array.isArray(messages) || url.protocol.startsWith('ws')) readSocket(url, frames, opened, findings)
    else readRest(url, request, isObject(response) ? response : {}, findings)
    return true
  },
}
