import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { app, clipboard, dialog, powerMonitor, shell } from 'electron'
import { messageOf } from '../../shared/errors.ts'
import { DESKTOP_READY } from '../../shared/ipc.ts'
import { startConsole, type Console, type Launch } from '../api/console.ts'
import type { Host } from '../api/context.ts'
import { findHome } from '../storage/home.ts'
import { nativeDialogs } from './dialogs.ts'
import { hardenContents, hardenSession } from './hardening.ts'
import { connectWindow } from './ipc.ts'
import { notify } from './notifications.ts'
import { registerScheme, serveRenderer } from './origin.ts'
import { createWindow, loadConsole } from './window.ts'

function launchFromArguments(): Launch {
  // Not strict: Chromium's own switches are among the arguments.
  const { values } = parseArgs({ args: process.argv.slice(1), strict: false })
  return { demo: values.demo === true, file: typeof values.open === 'string' ? values.open : undefined }
}

/** Holds the quit back until every capture is complete on disk. */
function closeBeforeQuitting(api: Console): void {
  app.once('will-quit', (event) => {
    event.preventDefault()
    void api.close().finally(() => app.exit())
  })
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.quit())
}

async function start(): Promise<void> {
  await app.whenReady()
  hardenSession()
  serveRenderer()
  const host: Host = {
    kind: 'desktop',
    dialogs: nativeDialogs,
    copy: (text) => clipboard.writeText(text),
    openLink: (url) => shell.openExternal(url),
    notify,
  }
  const api = await startConsole(host, process.env, launchFromArguments())
  closeBeforeQuitting(api)
  powerMonitor.on('resume', () => api.wake())
  const window = createWindow()
  connectWindow(window, api)
  await loadConsole(window)
  console.log(DESKTOP_READY)
}

app.setPath('userData', join(findHome(process.env).path, 'desktop'))
app.on('window-all-closed', () => app.quit())
registerScheme()
hardenContents()
start().catch((error: unknown) => {
  dialog.showErrorBox('Channelscope could not start', messageOf(error))
  app.exit(2)
})
