import { createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { Launch } from '../main/api/console.ts'
import { fileInput, readInput } from '../main/capture/input.ts'
import { portProblem } from '../main/integrations/listening.ts'
import { ScopeError } from '../shared/errors.ts'
import { inputOf } from './arguments.ts'
import { hasDisplay, runDesktop } from './desktop-launcher.ts'
import { interrupted } from './exit.ts'
import { printLines, warn } from './output.ts'

export interface OpenOptions {
  demo?: boolean
  browser?: boolean
  port?: number
  open: boolean
}

/** This code runs from `out/main`. */
const appFolder = resolve(__dirname, '..', '..')

async function serveInBrowser(launch: Launch, options: OpenOptions, stop: Promise<void>): Promise<void> {
  const { startConsole } = await import('../main/api/console.ts')
  const { startBrowserHost } = await import('./browser-host/server.ts')
  const api = await startConsole({ kind: 'browser' }, process.env, launch)
  try {
    const folder = join(appFolder, 'out', 'renderer')
    const host = await startBrowserHost(api, folder, options.port ?? 0).catch(portProblem(options.port))
    await printLines([host.url])
    if (options.open && hasDisplay()) {
      await import('open')
        .then((opener) => opener.default(host.oneTimeUrl()))
        .catch(() => warn('No browser could be started. Open the URL yourself.'))
    }
    await stop
    await host.close()
  } finally {
    await api.close()
  }
}

/** An unusable file is said here, in the terminal, before any window opens. */
async function assertReadable(file: string): Promise<void> {
  const input = await fileInput(file).catch((error: unknown) => {
    // `open` is the default command, so a mistyped command arrives here as a file.
    const mistyped = error instanceof ScopeError && error.code === 'not-found' && /^[a-z]+$/.test(file)
    throw mistyped
      ? new ScopeError('not-found', `There is no command or file named ${file}. See channelscope --help.`)
      : error
  })
  if (input.path) for await (const _batch of readInput(input)) break
}

async function show(file: string | undefined, options: OpenOptions): Promise<void> {
  if (file) await assertReadable(file)
  const launch = { demo: options.demo, file: file && resolve(file) }
  const stop = interrupted()
  if (!options.browser && options.port === undefined) {
    const obstacle = await runDesktop(appFolder, launch, stop)
    if (!obstacle) return
    warn(`${obstacle}, so the console is served to your browser instead. Ctrl-C stops it.`)
  }
  await serveInBrowser(launch, options, stop)
}

export async function open(file: string | undefined, options: OpenOptions): Promise<void> {
  if (file !== '-') return show(file, options)
  const { chunks } = await inputOf(file)
  const folder = await mkdtemp(join(tmpdir(), 'channelscope-'))
  try {
    const path = join(folder, 'standard input')
    await pipeline(chunks, createWriteStream(path, { mode: 0o600 }))
    await show(path, options)
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
