import { BrowserWindow, Notification } from 'electron'
import type { SystemNotice } from '../api/context.ts'

/** One that is collected no longer reports its click. */
const shown = new Set<Notification>()

export function notify(notice: SystemNotice, onClick: () => void): void {
  if (!Notification.isSupported()) return
  // Some Linux desktops read the body as markup.
  const notification = new Notification({ ...notice, body: notice.body.replace(/[<>&]/g, ' ') })
  shown.add(notification)
  notification.on('close', () => shown.delete(notification))
  notification.on('click', () => {
    BrowserWindow.getAllWindows()[0]?.show()
    onClick()
  })
  notification.show()
}
