import type { Command } from 'commander'
import { parseApiKey } from '../../core/codec/key-text.ts'
import { entryOfItem } from '../../main/capture/entry.ts'
import { mayBeNamed, storedSigningKeys } from '../../main/integrations/signing-keys.ts'
import { listenPort } from '../arguments.ts'
import { keyringFor, withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { interrupted } from '../exit.ts'
import { jsonOption, outputClosed, report, warn, type OutputOptions } from '../output.ts'
import { RecordPrinter } from '../record-printer.ts'
import { loadStores } from '../stores.ts'

interface ListenOptions extends CipherOptions, OutputOptions {
  port?: number
  capture?: string
  quiet?: boolean
}

const CAVEATS = {
  invalid: 'A delivery has an invalid signature: it was forged, changed on the way, or signed with another secret.',
  unchecked: 'A delivery is signed with an API key that is not at hand. Store it with `keys add`, or set ABLY_API_KEY.',
}

async function listen(options: ListenOptions): Promise<void> {
  const stop = interrupted()
  const { startReceiver } = await import('../../main/integrations/receiver.ts')
  const { openCaptureOutput } = await import('../capture-output.ts')
  const given = process.env.ABLY_API_KEY ? parseApiKey(process.env.ABLY_API_KEY) : undefined
  const stored = storedSigningKeys((await loadStores()).keys)
  const printer = options.quiet ? undefined : new RecordPrinter(await keyringFor(options), options)
  const output =
    options.capture === undefined
      ? undefined
      : await openCaptureOutput(options.capture, { name: 'Webhooks', source: 'import' })
  try {
    const receiver = await startReceiver({
      port: options.port ?? 0,
      keysFor: async (name) => (given && mayBeNamed(given.keyName, name) ? [given.key] : stored(name)),
      async store(items, signature) {
        const at = Date.now()
        await output?.capture.call(
          'append',
          items.map((item) => entryOfItem(item, at)),
        )
        if (signature === 'invalid' || signature === 'unchecked') warn(CAVEATS[signature])
        await printer?.print(items)
      },
      refused: (reason) => warn(`Refused a delivery. ${reason}`),
    })
    await report(options, { url: receiver.url }, `Listening on ${receiver.url} Ctrl-C stops it.`)
    // With a capture to fill, it goes on when nobody reads what it prints.
    await Promise.race([stop, ...(output ? [] : [outputClosed])])
    await receiver.close()
  } finally {
    await output?.close()
  }
  printer?.conclude()
}

export function addListen(program: Command): void {
  withCipherOptions(program.command('listen'))
    .description("receive Ably's webhooks on 127.0.0.1; prints its URL, then their records")
    .option('--port <n>', 'the port (default: any free one)', listenPort)
    .option('--capture <file>', 'record them in this capture, before answering')
    .option('--quiet', 'print only the URL')
    .addOption(jsonOption())
    .action(listen)
}
