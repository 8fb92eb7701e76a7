import { ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron'
import type { Outcome } from '../../shared/errors.ts'
import { IPC_DROPPED, IPC_EVENT, IPC_REQUEST } from '../../shared/ipc.ts'
import type { Console } from '../api/console.ts'
import { bridgeForPage } from '../api/page-bridge.ts'
import { isConsoleUrl } from './origin.ts'

const REFUSED: Outcome<never> = {
  ok: false,
  error: { code: 'invalid', message: 'Only the console may make requests.' },
}

/** The only IPC handlers. They answer the top frame of our window, while that shows our page. */
export function connectWindow(window: BrowserWindow, api: Console): void {
  const { webContents } = window
  const page = bridgeForPage(api)
  const isTrusted = ({ sender, senderFrame }: Pick<IpcMainInvokeEvent, 'sender' | 'senderFrame'>): boolean =>
    sender === webContents && senderFrame?.parent === null && isConsoleUrl(senderFrame.url)
  ipcMain.handle(IPC_REQUEST, (event, method: string, input: unknown) =>
    isTrusted(event) ? page.request(method, input) : REFUSED,
  )
  ipcMain.on(IPC_DROPPED, (event, file: unknown) => isTrusted(event) && typeof file === 'string' && api.show({ file }))
  const unsubscribe = page.subscribe(
    (event) => webContents.isDestroyed() || webContents.isCrashed() || webContents.send(IPC_EVENT, event),
  )
  window.on('closed', unsubscribe)
}
