import type { Command } from 'commander'
import type { Item } from '../core/codec/item.ts'
import type { CaptureMeta } from '../shared/captures.ts'
import { matchesPattern } from '../shared/channel-pattern.ts'
import { collect, inputOf } from './arguments.ts'
import { readReporting } from './reading.ts'

export interface SelectionOptions {
  channel?: string[]
}

export interface Selected {
  records: { item: Item; at: number | undefined }[]
  meta: CaptureMeta | undefined
}

export function withSelectionOptions(command: Command): Command {
  return command.option('--channel <pattern>', 'take only these channels; * matches anything (repeatable)', collect)
}

/** The records of a file that the options choose, as they were on the wire. */
export async function* select(file: string, { channel: patterns }: SelectionOptions): AsyncIterable<Selected> {
  const wanted = ({ channel = '' }: Item): boolean =>
    patterns?.some((pattern) => matchesPattern(pattern, channel)) ?? true
  for await (const { events, meta } of readReporting(await inputOf(file))) {
    yield {
      meta,
      records: events.flatMap((event) =>
        'item' in event && wanted(event.item) ? { item: event.item, at: event.at } : [],
      ),
    }
  }
}
