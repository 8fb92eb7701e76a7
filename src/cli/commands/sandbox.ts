import type { Command } from 'commander'
import { toBase64 } from '../../core/codec/base64.ts'
import { portProblem } from '../../main/integrations/listening.ts'
import { listenPort } from '../arguments.ts'
import { interrupted } from '../exit.ts'
import { printJson, warn } from '../output.ts'

async function serve(options: { port?: number; demo?: boolean; limits?: boolean; control?: boolean }): Promise<void> {
  const { AGENT_CHANNELS, DEMO_CHANNELS, DEMO_CIPHER_KEYS, startDemo, startSandbox } =
    await import('../../sandbox/index.ts')
  const stop = interrupted()
  const sandbox = await startSandbox({ port: options.port ?? 0, enforceLimits: options.limits ?? false }).catch(
    portProblem(options.port),
  )
  const demo = options.demo ? await startDemo(sandbox) : undefined
  const { endpoint, port, tls, key } = sandbox
  await printJson([{ endpoint, port, tls, key, accessToken: options.control ? sandbox.accessToken : undefined }])
  if (demo) {
    // These keys are public: they are the same in every copy of Channelscope.
    const cipherKeys = DEMO_CIPHER_KEYS.map((cipherKey) => ({ ...cipherKey, key: toBase64(cipherKey.key) }))
    await printJson([{ channels: DEMO_CHANNELS, agentChannels: Object.values(AGENT_CHANNELS), cipherKeys }])
  }
  if (process.stderr.isTTY) warn('The sandbox is running. Ctrl-C stops it.')
  await stop
  await demo?.stop()
  await sandbox.close()
}

export function addSandbox(program: Command): void {
  program
    .command('sandbox')
    .description("run a local server that speaks Ably's protocol, and print how to connect")
    .option('--port <n>', 'the port on 127.0.0.1 (default: any free one)', listenPort)
    .option('--demo', 'publish demo traffic, and print its channels and cipher keys on a second line')
    .option('--limits', "enforce Ably's documented rate, channel and presence limits")
    .option('--control', "print its Control API's access token too")
    .action(serve)
}
