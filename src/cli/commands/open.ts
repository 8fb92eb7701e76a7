import type { Command } from 'commander'
import { listenPort } from '../arguments.ts'
import type { OpenOptions } from '../opening.ts'

export function addOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the console (the default command)')
    .argument('[file]', 'a capture or a file of messages to show; - for standard input')
    .option('--demo', 'start the demo')
    .option('--browser', 'serve the console to a browser on 127.0.0.1, instead of opening a window')
    .option('--port <n>', 'the port of the browser host, which it implies (default: any free one)', listenPort)
    .option('--no-open', 'print the URL of the browser host, but start no browser')
    .action(async (file: string | undefined, options: OpenOptions) =>
      (await import('../opening.ts')).open(file, options),
    )
}
