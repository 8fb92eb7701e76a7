import type { Item } from '../core/codec/item.ts'
import { Connection, type ConnectionObserver } from '../main/realtime/connection.ts'
import { recordingObserver } from '../main/realtime/recording.ts'
import { channelNameSchema, rewindSchema } from '../shared/channels.ts'
import { assertSafeForApiKey, describeTarget } from '../shared/endpoint.ts'
import { ScopeError } from '../shared/errors.ts'
import { formatBytes } from '../shared/text.ts'
import { validate } from '../shared/validate.ts'
import { openCaptureOutput } from './capture-output.ts'
import { keyringFor, type CipherOptions } from './cipher-options.ts'
import { connectionFor, type ConnectionOptions } from './connection-options.ts'
import { interrupted } from './exit.ts'
import { outputClosed, type OutputOptions } from './output.ts'
import { Progress } from './progress.ts'
import { RecordPrinter } from './record-printer.ts'

export interface TailOptions extends ConnectionOptions, CipherOptions, OutputOptions {
  rewind?: string
  count?: number
  capture?: string
  quiet?: boolean
}

/** A server cannot be asked to wait, so a reader that has stalled this far ends the run. */
const MAX_UNREAD_BYTES = 256 * 1024 * 1024

/** Prints what arrived in one turn of the event loop with one write. */
function batched(printer: RecordPrinter): { add(items: Item[]): void; flush(): Promise<void> } {
  let waiting: Item[] = []
  const flush = (): Promise<void> => {
    const items = waiting
    waiting = []
    return printer.print(items)
  }
  return {
    add(items) {
      if (waiting.length === 0) setImmediate(flush)
      for (const item of items) waiting.push(item)
    },
    flush,
  }
}

export async function tail(names: string[], options: TailOptions): Promise<void> {
  const channels = [...new Set(names)].map((name) => validate(channelNameSchema, name, 'channel'))
  const rewind = validate(rewindSchema.optional(), options.rewind, '--rewind')
  const settings = await connectionFor(options)
  assertSafeForApiKey(settings)
  const printer = options.quiet ? undefined : new RecordPrinter(await keyringFor(options), options)
  const printing = printer && batched(printer)
  const output = options.capture
    ? await openCaptureOutput(options.capture, { name: channels.join(', '), source: 'live' })
    : undefined
  const recording = output && recordingObserver(output.recorder)

  const progress = new Progress(describeTarget(settings), options.quiet ?? false)
  const done = Promise.withResolvers<void>()
  let remaining = options.count ?? Infinity
  let stopping = false

  const observer: ConnectionObserver = {
    frame(body, received) {
      if (received.length > 0 && (stopping || remaining === 0)) return
      const counted = received[0]?.kind === 'message'
      const items = counted && received.length > remaining ? received.slice(0, remaining) : received
      recording?.frame(body, items)
      if (items.length > 0) printing?.add(items)
      if (counted && (remaining -= items.length) === 0) done.resolve()
      if (process.stdout.writableLength > MAX_UNREAD_BYTES) {
        done.reject(
          new ScopeError('storage', `Stopped: ${formatBytes(MAX_UNREAD_BYTES)} of output is waiting to be read.`),
        )
      }
    },
    state(change, channel) {
      recording?.state(change, channel)
      const fatal = stopping ? undefined : progress.onState(change, channel)
      if (fatal) done.reject(fatal)
    },
  }

  const connection = new Connection(settings, observer)
  connection.client.connect()
  // An attach that fails shows as a change of state, where `progress` judges it.
  for (const channel of channels) connection.attach(channel, { rewind }).catch(() => {})
  try {
    await Promise.race([done.promise, interrupted(), outputClosed, ...(output ? [output.failed] : [])])
  } finally {
    stopping = true
    await connection.close()
    await output?.close()
    await printing?.flush()
    printer?.conclude()
  }
}
