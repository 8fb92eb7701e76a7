import { join } from 'node:path'
import { app, BrowserWindow, nativeTheme } from 'electron'
import { CONSOLE_URL } from './origin.ts'

export function createWindow(): BrowserWindow {
  return new BrowserWindow({
    title: 'Channelscope',
    width: 1280,
    height: 800,
    minWidth: 960,
    minHeight: 560,
    icon: join(app.getAppPath(), 'resources', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15171c' : '#ffffff',
    autoHideMenuBar: true,
    webPreferences: {
      preload: join(app.getAppPath(), 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  })
}

export const loadConsole = (window: BrowserWindow): Promise<void> => window.loadURL(CONSOLE_URL)
