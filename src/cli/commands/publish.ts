import { InvalidArgumentError, Option, type Command } from 'commander'
import { encode, type Encoded } from '../../core/codec/encode.ts'
import type { Publisher } from '../../main/realtime/publisher.ts'
import { annotateSchema, publishSchema, type Publish, type Receipt } from '../../shared/publishing.ts'
import { describeReceipt, parseHeader } from '../../shared/receipts.ts'
import { validate } from '../../shared/validate.ts'
import { collect, wholeNumber } from '../arguments.ts'
import { withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { keyToEncryptWith, payloadFrom, withContentOptions, type ContentOptions } from '../content-options.ts'
import { Exit } from '../exit.ts'
import { jsonOption, report, warn, wantsJson, type OutputOptions } from '../output.ts'

const CHANGES = ['update', 'append', 'delete'] as const
const SERIAL_OPTIONS = [...CHANGES, 'annotate', 'unannotate'] as const

interface PublishOptions
  extends ConnectionOptions, ContentOptions, OutputOptions, Partial<Record<(typeof SERIAL_OPTIONS)[number], string>> {
  name?: string
  id?: string
  header?: Publish['headers']
  also?: string[]
  rest?: boolean
  encrypt: boolean
  description?: string
  annotationType?: string
  annotationCount?: number
}

function collectHeader(text: string, earlier: Publish['headers'] = {}): Publish['headers'] {
  const header = parseHeader(text)
  if (!header) throw new InvalidArgumentError('Write it as name=value.')
  return { ...earlier, [header.name]: header.value }
}

/** Checks the options, and gives what to do with them once connected. */
function planOf(
  channel: string,
  options: PublishOptions,
): { realtime: boolean; send(publisher: Publisher, content: Encoded): Promise<Receipt[]> } {
  const { name, id, description } = options
  const serial = options.annotate ?? options.unannotate
  if (serial !== undefined) {
    const action = options.annotate ? 'create' : 'delete'
    const annotation = validate(annotateSchema, {
      channel,
      action,
      serial,
      name,
      type: options.annotationType ?? '',
      count: options.annotationCount,
    })
    return { realtime: true, send: async (publisher, content) => [await publisher.annotate(annotation, content)] }
  }
  const action = CHANGES.find((change) => options[change] !== undefined)
  const connectionKey = process.env.CHANNELSCOPE_CONNECTION_KEY || undefined
  const request = validate(publishSchema, {
    channels: [...new Set([channel, ...(options.also ?? [])])],
    name,
    id,
    headers: options.header,
    transport: options.rest || connectionKey ? 'rest' : 'realtime',
    connectionKey,
    change: action && { action, serial: options[action], description },
  })
  return {
    realtime: request.transport === 'realtime',
    send: (publisher, content) => publisher.publish(request, content),
  }
}

async function publish(channel: string, data: string | undefined, options: PublishOptions): Promise<void> {
  const plan = planOf(channel, options)
  const needsNoData = data === undefined && (options.delete ?? options.annotate ?? options.unannotate) !== undefined
  const payload = needsNoData ? ({ type: 'none' } as const) : await payloadFrom(data, options)
  const key =
    options.encrypt && payload.type !== 'none'
      ? await keyToEncryptWith(options, [channel, ...(options.also ?? [])])
      : undefined
  const { withPublisher } = await import('../clients.ts')
  const receipts = await withPublisher(options, plan.realtime, (publisher) =>
    plan.send(publisher, encode(payload, 'msgpack', key)),
  )
  for (const answer of receipts) {
    const receipt = { ...answer, key: key?.name }
    await report(options, receipt, describeReceipt(receipt))
    if (receipt.result === 'ack') continue
    process.exitCode = Exit.unusable
    if (wantsJson(options)) warn(describeReceipt(receipt))
  }
}

export function addPublish(program: Command): void {
  const onSerial = (name: (typeof SERIAL_OPTIONS)[number], text: string): Option =>
    new Option(`--${name} <serial>`, text).conflicts([...SERIAL_OPTIONS.filter((other) => other !== name), 'also'])
  const command = program
    .command('publish')
    .description("send a message, a change to one, or an annotation, and print Ably's answer")
    .argument('<channel>')
    .argument('[data]', 'the payload (default: standard input)')
    .option('--name <name>', "the message's or annotation's name")
    .option('--id <id>', 'its id; Ably publishes an id once in two minutes')
    .option(
      '--header <name=value>',
      'a header (repeatable); a number, true, false or null is sent as one',
      collectHeader,
    )
    .option('--also <channel>', 'publish on this channel too (repeatable)', collect)
    .option('--rest', 'publish over REST, instead of a realtime connection')
    .addOption(
      new Option('--no-encrypt', 'send it in the clear, though a stored key is for the channel').conflicts([
        'key',
        'keyFile',
      ]),
    )
    .addOption(onSerial('update', 'replace the message with this serial'))
    .addOption(onSerial('append', 'add to it'))
    .addOption(onSerial('delete', 'delete it'))
    .option('--description <text>', 'the reason for the change')
    .addOption(onSerial('annotate', 'annotate it').conflicts('rest'))
    .addOption(onSerial('unannotate', 'take an annotation back').conflicts('rest'))
    .option('--annotation-type <type>', 'such as reactions:distinct.v1')
    .option('--annotation-count <n>', 'for the multiple method', wholeNumber(1))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      '\nWith CHANNELSCOPE_CONNECTION_KEY set, it publishes over REST on behalf of that connection.',
    )
  withContentOptions(withConnectionOptions(command)).action(publish)
}
