import { styleText } from 'node:util'
import type { Decoded } from '../core/codec/decode.ts'
import { actionOf, type Item } from '../core/codec/item.ts'
import { asNumber, asString } from '../core/codec/json.ts'
import type { Keyring } from '../core/codec/keyring.ts'
import { BatchDecoder } from '../core/codec/neighbours.ts'
import { textOf } from '../core/codec/payload.ts'
import { CSV_HEADER, toCsvRow } from '../core/formats/record-csv.ts'
import { toRecordLine } from '../core/formats/record-line.ts'
import type { Matcher } from '../core/query/matcher.ts'
import { compactJson, escapeControls, formatClock, plural } from '../shared/text.ts'
import { Exit } from './exit.ts'
import { printLines, terminalSafe, wantsJson, warn, type OutputOptions } from './output.ts'
import { matcherOf, reportUnsearched, type SearchOptions } from './selecting.ts'

export interface RecordOptions extends OutputOptions, SearchOptions {
  format?: 'jsonl' | 'csv'
}

type Style = Parameters<typeof styleText>[0]

const styled = (style: Style, text: string | undefined): string => (text ? styleText(style, escapeControls(text)) : '')

function readablePayload(decoded: Decoded): string {
  if (decoded.error) return styled('yellow', `[${decoded.error.code}] ${decoded.error.message}`)
  const { payload, unverified } = decoded
  const text = escapeControls(payload.type === 'json' ? compactJson(payload.text) : textOf(payload))
  const caveats = [unverified && 'unverified', payload.type === 'binary' && 'base64'].filter(Boolean).join(' ')
  return caveats ? `${styled('dim', `${caveats}:`)} ${text}` : text
}

function readableLine(item: Item, decoded: Decoded): string {
  const timestamp = asNumber(item.wire.timestamp)
  const action = actionOf(item)
  const parts = [
    styled('dim', timestamp === undefined ? undefined : formatClock(timestamp)),
    styled('cyan', item.channel),
    styled('magenta', action === 'message.create' ? undefined : action),
    styled('bold', asString(item.wire.name)),
    styled('dim', asString(item.wire.clientId)),
    readablePayload(decoded),
  ]
  return parts.filter(Boolean).join('  ')
}

function lineWriter(options: RecordOptions): (item: Item, decoded: Decoded) => string {
  if (options.format === 'csv') return (item, decoded) => terminalSafe(toCsvRow(item, decoded))
  if (options.format === 'jsonl' || wantsJson(options))
    return (item, decoded) => terminalSafe(toRecordLine(item, decoded))
  return readableLine
}

/** Decodes and prints records, and keeps count of those that would not decode. */
export class RecordPrinter {
  readonly #decoder: BatchDecoder
  readonly #toLine: (item: Item, decoded: Decoded) => string
  readonly #matcher: Matcher | undefined
  readonly #lineEnd: string
  #header: string[]
  #printed = 0
  #undecoded = 0
  #firstError: string | undefined

  constructor(keyring: Keyring, options: RecordOptions) {
    this.#decoder = new BatchDecoder(keyring)
    this.#matcher = matcherOf(options)
    this.#toLine = lineWriter(options)
    this.#header = options.format === 'csv' ? [CSV_HEADER] : []
    this.#lineEnd = options.format === 'csv' ? '\r\n' : '\n'
  }

  print(items: readonly Item[]): Promise<void> {
    const lines = this.#header
    this.#header = []
    for (const { item, decoded } of this.#decoder.decode(items)) {
      if (this.#matcher?.test({ item, decoded }) === false) continue
      this.#printed++
      if (decoded.error) {
        this.#undecoded++
        this.#firstError ??= decoded.error.message
      }
      lines.push(this.#toLine(item, decoded))
    }
    return printLines(lines, this.#lineEnd)
  }

  /** Says how many were not decoded, if any, and sets the exit code. */
  conclude(): void {
    reportUnsearched(this.#matcher)
    if (this.#undecoded === 0) return
    warn(`${this.#undecoded} of ${plural(this.#printed, 'record')} not decoded. The first: ${this.#firstError}`)
    process.exitCode ||= Exit.undecoded
  }
}
