import { _electron, chromium, type ElectronApplication, type Page } from '@playwright/test'
import { cleanEnv, startCli } from '../../src/testing/cli.ts'
import type { Bench } from '../../src/testing/peers.ts'

export interface Running {
  page: Page
  /** Set on the desktop. */
  electron?: ElectronApplication
  /** Everything that the host has sent to the page. */
  sentToPage(): Promise<string>
  quit(): Promise<unknown>
}

const VIEWPORT = { width: 1280, height: 800 }
const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic']

export async function startBrowserHost(bench: Bench, env: object, args: string[] = [], context = {}): Promise<Running> {
  const cli = startCli(bench, ['open', '--browser', '--no-open', ...args], env)
  const [url] = await cli.until('stdout', /^http:\S+(?=\n)/)
  const libraries = process.env.CHANNELSCOPE_CHROMIUM_LIBRARIES
  const browser = await chromium.launch({
    executablePath: process.env.CHANNELSCOPE_CHROMIUM,
    args: OFFLINE,
    env: { ...process.env, ...env, ...(libraries && { LD_LIBRARY_PATH: libraries }) },
  })
  bench.later(() => browser.close())
  const page = await (await browser.newContext({ viewport: VIEWPORT, ...context })).newPage()
  const received: string[] = []
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(String(payload))))
  await page.goto(url)
  return {
    page,
    sentToPage: async () => received.join('\n'),
    quit: () => browser.close().then(cli.stop),
  }
}

/** Runs in Electron's main process. */
function recordIpc({ ipcMain, BrowserWindow }) {
  const sent = (globalThis.sentToPage = [])
  const handlers = ipcMain._invokeHandlers
  for (const [channel, handler] of handlers) {
    handlers.set(channel, async (event, ...args) => {
      // Older Electrons reply through the event, and newer ones by returning.
      const reply = event._reply
      if (reply) event._reply = (value) => sent.push(JSON.stringify(value)) && reply(value)
      const result = await handler(event, ...args)
      sent.push(JSON.stringify(result))
      return result
    })
  }
  const { webContents } = BrowserWindow.getAllWindows()[0]
  const send = webContents.send.bind(webContents)
  webContents.send = (...args) => sent.push(JSON.stringify(args)) && send(...args)
}

/** `CHANNELSCOPE_APP` is a packaged `app.asar` to run in place of the checkout. */
export const desktopArguments = (args: string[]) => [
  process.env.CHANNELSCOPE_APP ?? '.',
  ...args,
  ...OFFLINE,
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
]

export async function startDesktop(bench: Bench, env: object, args: string[] = []): Promise<Running> {
  const electron = await _electron.launch({
    executablePath: process.env.CHANNELSCOPE_ELECTRON,
    args: desktopArguments(args),
    env: { ...cleanEnv(), ...env },
  })
  let closing: Promise<void> | undefined
  const quit = () => (closing ??= electron.close())
  bench.later(quit)
  const page = await electron.firstWindow()
  await page.waitForLoadState()
  await electron.evaluate(recordIpc)
  return { page, electron, quit, sentToPage: () => electron.evaluate(() => globalThis.sentToPage.join('\n')) }
}
