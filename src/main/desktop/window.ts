import { join } from 'node:path'
import { app, BrowserWindow, dialog, nativeTheme, screen } from 'electron'
import { z } from 'zod'
import { JsonFile } from '../storage/json-file.ts'
import { CONSOLE_URL } from './origin.ts'

const WINDOW_VERSION = 1
/** A page that dies again this soon would only go on dying. */
const CRASH_LOOP_MS = 3000

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  maximized: z.boolean(),
})
type Placement = z.infer<typeof placementSchema>

const placementFile = (): JsonFile<Placement> =>
  new JsonFile(join(app.getPath('userData'), 'window.json'), WINDOW_VERSION, placementSchema)

/** A screen that the window was on may since have been unplugged. */
function isInSight({ x, y, width, height }: Placement['bounds']): boolean {
  const area = screen.getDisplayMatching({ x, y, width, height }).workArea
  return x < area.x + area.width - 100 && x + width > area.x + 100 && y >= area.y - 10 && y < area.y + area.height - 100
}

/** The connection and the recording are in this process, so a page that dies has only to be loaded again. */
function reloadAfterCrash(window: BrowserWindow): void {
  let lastCrash = 0
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return
    const looping = Date.now() - lastCrash < CRASH_LOOP_MS
    lastCrash = Date.now()
    const ready = looping
      ? dialog.showMessageBox(window, {
          message: 'The window crashed again.',
          detail: 'Recording goes on.',
          buttons: ['Reload'],
        })
      : Promise.resolve()
    void ready.then(() => setImmediate(() => window.isDestroyed() || window.reload()))
  })
}

export interface ConsoleWindow {
  window: BrowserWindow
  /** Resolves once its place is saved, after it has closed. */
  saved(): Promise<void>
}

export async function createWindow(): Promise<ConsoleWindow> {
  const placement = await placementFile()
    .read()
    .catch(() => undefined)
  const window = new BrowserWindow({
    title: 'Channelscope',
    ...(placement && isInSight(placement.bounds) ? placement.bounds : { width: 1280, height: 830 }),
    minWidth: 960,
    minHeight: 560,
    icon: join(app.getAppPath(), 'resources', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15171c' : '#ffffff',
    webPreferences: {
      preload: join(app.getAppPath(), 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  })
  if (placement?.maximized) window.maximize()
  reloadAfterCrash(window)
  let saving = Promise.resolve()
  window.on('close', () => {
    const last = { bounds: window.getNormalBounds(), maximized: window.isMaximized() }
    saving = placementFile()
      .update(() => last)
      .catch(() => {})
  })
  return { window, saved: () => saving }
}

export const loadConsole = (window: BrowserWindow): Promise<void> => window.loadURL(CONSOLE_URL)

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
}
