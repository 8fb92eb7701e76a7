import { ipcMain, type BrowserWindow } from 'electron'
import type { Bridge } from '../../shared/api.ts'
import type { Outcome } from '../../shared/errors.ts'
import { IPC_EVENT, IPC_REQUEST } from '../../shared/ipc.ts'
import { isConsoleUrl } from './origin.ts'

const REFUSED: Outcome<never> = {
  ok: false,
  error: { code: 'invalid', message: 'Only the console may make requests.' },
}

/** The only IPC handler. It answers the top frame of our window, while that shows our page. */
export function connectWindow(window: BrowserWindow, api: Bridge): void {
  const { webContents } = window
  ipcMain.handle(IPC_REQUEST, ({ sender, senderFrame }, method: string, input: unknown) => {
    const trusted = sender === webContents && senderFrame?.parent === null && isConsoleUrl(senderFrame.url)
    return trusted ? api.request(method, input) : REFUSED
  })
  const unsubscribe = api.subscribe((event) => webContents.isDestroyed() || webContents.send(IPC_EVENT, event))
  window.on('closed', unsubscribe)
}
