import { app, dialog, type BrowserWindow } from 'electron'
import type { Console } from '../api/console.ts'

/** Asks only when the operator closes the window. A logout or a signal is not held up. */
export function warnWhileRecording(window: BrowserWindow, api: Console): void {
  let decided = false
  app.on('before-quit', () => (decided = true))
  window.on('close', (event) => {
    const names = api.recordings()
    if (decided || names.length === 0) return
    event.preventDefault()
    void dialog
      .showMessageBox(window, {
        type: 'warning',
        message: `Quit while recording ${names.join(', ')}?`,
        detail: 'What has been recorded is kept. What is published while Channelscope is closed may be missed.',
        buttons: ['Keep Recording', 'Quit'],
        defaultId: 0,
        cancelId: 0,
      })
      .then(({ response }) => response === 1 && app.quit())
  })
}

/** Holds the quit back until `finish` has completed every file. */
export function finishBeforeQuitting(finish: () => Promise<unknown>): void {
  app.once('will-quit', (event) => {
    event.preventDefault()
    void finish().finally(() => app.exit())
  })
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.quit())
}
