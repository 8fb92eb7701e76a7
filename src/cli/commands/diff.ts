import type { Command } from 'commander'
import { BatchDecoder } from '../../core/codec/neighbours.ts'
import { differenceOf, snapshotOf, type Snapshot } from '../../core/diff/messages.ts'
import { StreamSorter } from '../../core/diff/streams.ts'
import type { Change } from '../../core/diff/structure.ts'
import { timeOf, type Readout } from '../../core/query/record.ts'
import { TimeOrder } from '../../main/analysis/timeline.ts'
import { fieldPathSchema } from '../../shared/analysis.ts'
import type { DecodeError } from '../../shared/records.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { validate } from '../../shared/validate.ts'
import { collect, inputOf } from '../arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { Exit } from '../exit.ts'
import { jsonOption, printJson, printLines, wantsJson, warn, type OutputOptions } from '../output.ts'
import { keyringForBatch, readReporting } from '../reading.ts'

/** Records whose times do not tell their order are taken as they come, after this many. */
const MAX_UNDECIDED = 1000

interface DiffOptions extends CipherOptions, OutputOptions {
  by: string
  ignore?: string[]
}

interface Line {
  channel: string | undefined
  stream: string | undefined
  from: unknown
  to: unknown
  changes: Change[]
  headers?: Change[] | undefined
  coarse?: true | undefined
  error?: DecodeError
}

/** The file's records, oldest first. Only a file that runs newest first, as Ably's history does, is held whole. */
async function* inTimeOrder(file: string, options: CipherOptions): AsyncIterable<Readout[]> {
  const input = await inputOf(file)
  const keyring = await keyringFor(options)
  const order = new TimeOrder()
  let decoder: BatchDecoder | undefined
  let held: Readout[] | undefined = []
  for await (const batch of readReporting(input)) {
    decoder ??= new BatchDecoder(await keyringForBatch(keyring, batch))
    const records = decoder.decode(batch.items)
    if (!held) yield records
    for (const record of held ? records : []) {
      held?.push(record)
      order.add(timeOf(record.item))
    }
    if (held && (order.hasRisen || (held.length >= MAX_UNDECIDED && !order.isBackwards))) {
      yield held
      held = undefined
    }
  }
  if (held) yield order.isBackwards ? held.reverse() : held
}

function readable({ channel, stream, from, to, changes, headers = [], error, coarse }: Line): string[] {
  const describe =
    (prefix: string) =>
    ({ op, path, before, after }: Change) =>
      `  ${{ add: '+', remove: '-', replace: '~' }[op]} ${prefix}${path || '(payload)'}: ${[before, after]
        .filter((value) => value !== undefined)
        .map((value) => JSON.stringify(value))
        .join(' → ')}`
  const title = [channel, stream, `${String(from ?? '')} → ${String(to ?? '')}`, coarse && '(coarse)']
    .filter(Boolean)
    .join('  ')
  return [
    title,
    ...(error ? [`  ? ${error.message}`] : []),
    ...changes.map(describe('')),
    ...headers.map(describe('headers:')),
  ].map(escapeControls)
}

async function diff(file: string, options: DiffOptions): Promise<void> {
  const ignored = (options.ignore ?? []).map((path) => validate(fieldPathSchema, path, '--ignore'))
  const sorter = new StreamSorter(options.by)
  const latest = new Map<string, { id: unknown; snapshot: Snapshot }>()
  let holes = 0

  function lineOf(record: Readout): Line | [] {
    const placed = sorter.place(record)
    if (!placed) return []
    const { channel, wire } = record.item
    const name = JSON.stringify([channel, placed.key])
    const last = latest.get(name)
    const line = { channel, stream: placed.key, from: last?.id, to: wire.id }
    const snapshot = snapshotOf(placed, ignored)
    if (placed.decoded.error || !snapshot) {
      holes++
      return { ...line, changes: [], error: placed.decoded.error }
    }
    latest.set(name, { id: wire.id, snapshot })
    if (!last) return []
    const { changes, headers, coarse } = differenceOf(last.snapshot, snapshot)
    return changes.length + headers.length > 0
      ? { ...line, changes, headers: headers.length > 0 ? headers : undefined, coarse: coarse || undefined }
      : []
  }

  for await (const records of inTimeOrder(file, options)) {
    const lines = records.flatMap(lineOf)
    await (wantsJson(options) ? printJson(lines) : printLines(lines.flatMap(readable)))
  }
  if (holes === 0) return
  warn(`${plural(holes, 'message')} not decoded. What follows each is compared with what came before it.`)
  process.exitCode ||= Exit.undecoded
}

export function addDiff(program: Command): void {
  withCipherOptions(program.command('diff'))
    .description('print what each message changed since the one before it in its stream')
    .argument('<file>', 'a capture or any known form; - for standard input')
    .option('--by <stream>', 'name, client, serial, member, or a field such as data.orderId', 'name')
    .option(
      '--ignore <pointer>',
      'leave out a path, such as /updatedAt, /items/*/seen or headers:/trace (repeatable)',
      collect,
    )
    .addOption(jsonOption())
    .action(diff)
}
