import { join } from 'node:path'
import { app, protocol } from 'electron'
import { rendererFile } from '../api/renderer-files.ts'

const SCHEME = 'channelscope'
const HOST = 'console'

/** `npm run dev` serves the renderer itself. An installed app never looks at this variable. */
const devServer = app.isPackaged && !process.defaultApp ? undefined : process.env.ELECTRON_RENDERER_URL

export const CONSOLE_URL = devServer ? new URL(devServer).href : `${SCHEME}://${HOST}/`

export const isConsoleUrl = (url: string | undefined): boolean => url?.startsWith(CONSOLE_URL) ?? false

/** The page may load only itself, and in development talk to its own server. */
export const mayLoad = (url: string): boolean =>
  isConsoleUrl(url) ||
  url.startsWith('devtools:') ||
  (devServer !== undefined && isConsoleUrl(url.replace(/^ws/, 'http')))

/** Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
}

export function serveRenderer(): void {
  const folder = join(app.getAppPath(), 'out', 'renderer')
  protocol.handle(SCHEME, async (request) => {
    const url = new URL(request.url)
    const { body, ...init } = await rendererFile(folder, url.host === HOST ? url.pathname : '')
    return new Response(body, init)
  })
}
