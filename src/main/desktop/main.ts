import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { app, clipboard, dialog, powerMonitor, shell } from 'electron'
import { messageOf } from '../../shared/errors.ts'
import { DESKTOP_READY } from '../../shared/ipc.ts'
import { startConsole, type Launch } from '../api/console.ts'
import type { Host } from '../api/context.ts'
import { findHome } from '../storage/home.ts'
import { nativeDialogs } from './dialogs.ts'
import { hardenContents, hardenSession } from './hardening.ts'
import { connectWindow } from './ipc.ts'
import { installMenus } from './menus.ts'
import { notify } from './notifications.ts'
import { registerScheme, serveRenderer } from './origin.ts'
import { finishBeforeQuitting, warnWhileRecording } from './quitting.ts'
import { bringForward, createWindow, loadConsole } from './window.ts'

const HOST: Host = {
  kind: 'desktop',
  dialogs: nativeDialogs,
  copy: (text) => clipboard.writeText(text),
  openLink: (url) => shell.openExternal(url),
  notify,
}

function launchFromArguments(): Launch {
  // Not strict: Chromium's own switches are among the arguments.
  const { values, positionals } = parseArgs({ args: process.argv.slice(1), strict: false })
  // A double click passes the file bare. Run from a checkout, the app's own folder is there too.
  const bare = positionals.map((path) => resolve(path)).find((path) => path !== resolve(app.getAppPath()))
  return { demo: values.demo === true, file: typeof values.open === 'string' ? resolve(values.open) : bare }
}

/** Launches that come before there is a window to show them in. */
const early: Launch[] = []
let show = (launch: Launch): void => void early.push(launch)

async function start(launch: Launch): Promise<void> {
  await app.whenReady()
  hardenSession()
  serveRenderer()
  const api = await startConsole(HOST, process.env, launch)
  const { window, saved } = await createWindow()
  finishBeforeQuitting(() => Promise.all([api.close(), saved()]))
  warnWhileRecording(window, api)
  powerMonitor.on('resume', () => api.wake())
  installMenus(api, window)
  connectWindow(window, api)
  await loadConsole(window)
  show = (later) => {
    bringForward(window)
    api.show(later)
  }
  early.forEach(show)
  console.log(DESKTOP_READY)
}

// The lock is on this folder, so each data folder has an instance of its own.
app.setPath('userData', join(findHome(process.env).path, 'desktop'))
const launch = launchFromArguments()
if (app.requestSingleInstanceLock(launch)) {
  app.on('second-instance', (_event, _arguments, _folder, theirs) => show(theirs ?? {}))
  app.on('open-file', (event, file) => {
    event.preventDefault()
    show({ file })
  })
  app.on('window-all-closed', () => app.quit())
  registerScheme()
  hardenContents()
  start(launch).catch((error: unknown) => {
    dialog.showErrorBox('Channelscope could not start', messageOf(error))
    app.exit(2)
  })
} else app.exit()
