import type { Item } from '../core/codec/item.ts'
import { nameToAttach } from '../main/realtime/attachments.ts'
import { Connection } from '../main/realtime/connection.ts'
import type { ConnectionObserver } from '../main/realtime/observer.ts'
import { historyPages } from '../main/realtime/rest.ts'
import { attachOptionsSchema, channelNameSchema, type AttachOptions } from '../shared/channels.ts'
import { describeTarget } from '../shared/endpoint.ts'
import { ScopeError } from '../shared/errors.ts'
import { formatBytes } from '../shared/text.ts'
import { validate } from '../shared/validate.ts'
import { openCaptureOutput, type RolloverOptions } from './capture-output.ts'
import { keyringFor, type CipherOptions } from './cipher-options.ts'
import { destinationOf, type ConnectionOptions } from './connection-options.ts'
import { interrupted } from './exit.ts'
import { outputClosed, type OutputOptions } from './output.ts'
import { Progress } from './progress.ts'
import { RecordPrinter } from './record-printer.ts'
import { TailSink } from './tail-sink.ts'
import { keepYoungHeapSmall } from './young-heap.ts'

export interface TailOptions extends ConnectionOptions, CipherOptions, OutputOptions, AttachOptions, RolloverOptions {
  history?: number
  count?: number
  capture?: string
  quiet?: boolean
}

/** A server cannot be asked to wait, so a reader that has stalled this far ends the run. */
const MAX_UNREAD_BYTES = 256 * 1024 * 1024

async function historyUpTo(
  connection: Connection,
  channel: string,
  serial: string | undefined,
  limit: number,
): Promise<Item[]> {
  if (serial === undefined)
    throw new ScopeError(
      'connection',
      `The server gave no attach point for ${channel}, so history cannot be joined to it.`,
    )
  const pages = await Array.fromAsync(
    historyPages(connection, { channel, of: 'messages', direction: 'backwards', limit }, serial),
  )
  return pages.flatMap(({ items }) => items).reverse()
}

export async function tail(names: string[], options: TailOptions): Promise<void> {
  if ((options.maxSize && !options.capture) || (options.keep && !options.maxSize))
    throw new ScopeError('invalid', '--keep goes with --max-size, and that with --capture.')
  keepYoungHeapSmall()
  const attachOptions = validate(attachOptionsSchema, options)
  const channels = [...new Set(names)].map((name) =>
    nameToAttach(validate(channelNameSchema, name, 'channel'), attachOptions),
  )
  const { settings } = await destinationOf(options)
  const printer = options.quiet ? undefined : new RecordPrinter(await keyringFor(options), options)
  const output = options.capture
    ? await openCaptureOutput(options.capture, { name: names.join(', '), source: 'live' }, options)
    : undefined
  const sink = new TailSink(printer, output?.recorder, options.count)
  const progress = new Progress(describeTarget(settings), options.quiet ?? false)
  const failure = Promise.withResolvers<never>()
  /** What has arrived on a channel while its history is still being fetched. */
  const held = new Map<string | undefined, (() => void)[]>()

  async function joinHistory(channel: string, serial: string | undefined, limit: number): Promise<void> {
    const waiting: (() => void)[] = []
    held.set(channel, waiting)
    sink.history(await historyUpTo(connection, channel, serial, limit))
    held.delete(channel)
    for (const release of waiting) release()
  }

  const observer: ConnectionObserver = {
    frame(body, items) {
      const waiting = held.get(items[0]?.channel)
      if (waiting) waiting.push(() => sink.frame(body, items))
      else sink.frame(body, items)
      if (process.stdout.writableLength > MAX_UNREAD_BYTES) {
        failure.reject(
          new ScopeError('storage', `Stopped: ${formatBytes(MAX_UNREAD_BYTES)} of output is waiting to be read.`),
        )
      }
    },
    backlog: sink.recording?.backlog,
    marker(marker, channel) {
      sink.recording?.marker(marker, channel)
      progress.onMarker(marker, channel)
      if (marker.type === 'attached' && options.history)
        joinHistory(channel, marker.serial, options.history).catch(failure.reject)
    },
    state(change, channel) {
      sink.recording?.state(change, channel)
      const fatal = progress.onState(change, channel)
      if (fatal) failure.reject(fatal)
    },
  }

  const connection = new Connection(settings, observer)
  connection.client.connect()
  // An attach that fails shows as a change of state, where `progress` judges it.
  for (const channel of channels) connection.channels.attach(channel, attachOptions).catch(() => {})
  try {
    await Promise.race([sink.full, failure.promise, interrupted(), outputClosed])
  } finally {
    sink.stop()
    await connection.close()
    await sink.flush()
    await output?.close()
    printer?.conclude()
  }
}
