import type { Command } from 'commander'
import type { Item } from '../core/codec/item.ts'
import { BatchDecoder } from '../core/codec/neighbours.ts'
import { Matcher } from '../core/query/matcher.ts'
import type { Received } from '../main/capture/slice.ts'
import type { CaptureMeta } from '../shared/captures.ts'
import { matchesPattern } from '../shared/channel-pattern.ts'
import { describeUnsearched } from '../shared/text.ts'
import { collect, inputOf, moment } from './arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from './cipher-options.ts'
import { Exit } from './exit.ts'
import { warn } from './output.ts'
import { keyringForBatch, readReporting } from './reading.ts'

export interface SearchOptions {
  query?: string
  start?: number
  end?: number
}

export interface SelectionOptions extends SearchOptions, CipherOptions {
  channel?: string[]
}

export interface Selected {
  records: Received[]
  meta: CaptureMeta | undefined
}

export function withSearchOptions(command: Command): Command {
  return command
    .option('--query <query>', "take only what matches: text, or JMESPath such as name == 'paid'")
    .option('--start <time>', 'take only from this time: ISO 8601, milliseconds, or an age such as 15m', moment)
    .option('--end <time>', 'take only up to this time', moment)
}

export function withSelectionOptions(command: Command): Command {
  return withCipherOptions(withSearchOptions(command)).option(
    '--channel <pattern>',
    'take only these channels; * matches anything (repeatable)',
    collect,
  )
}

/** Undefined when the options leave nothing out. */
export function matcherOf({ query, start, end }: SearchOptions): Matcher | undefined {
  const range = start === undefined && end === undefined ? undefined : { from: start ?? -Infinity, to: end ?? Infinity }
  return query || range ? new Matcher({ query: query ?? '', range }) : undefined
}

export function reportUnsearched(matcher: Matcher | undefined): void {
  const caveat = matcher && describeUnsearched(matcher)
  if (!caveat) return
  warn(caveat)
  process.exitCode ||= Exit.undecoded
}

/** The records of a file that the options choose, as they were on the wire. Keys are used only to search. */
export async function* select(file: string, options: SelectionOptions): AsyncIterable<Selected> {
  const matcher = matcherOf(options)
  const wanted = ({ channel = '' }: Item): boolean =>
    options.channel?.some((pattern) => matchesPattern(pattern, channel)) ?? true
  let decoder: BatchDecoder | undefined
  for await (const batch of readReporting(await inputOf(file))) {
    let records = batch.events.flatMap((event) =>
      'item' in event && wanted(event.item) ? { item: event.item, at: event.at, note: event.note } : [],
    )
    if (matcher) {
      decoder ??= new BatchDecoder(await keyringForBatch(await keyringFor(options), batch))
      const matches = decoder
        .decode(records.map(({ item }) => item))
        .map((record, index) => matcher.test(record, records[index]?.at))
      records = records.filter((_, index) => matches[index])
    }
    yield { meta: batch.meta, records }
  }
  reportUnsearched(matcher)
}
