import { execFile, spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { promisify } from 'node:util'
import type { Launch } from '../main/api/console.ts'
import { DESKTOP_READY } from '../shared/ipc.ts'
import { warn } from './output.ts'

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000
const SLOW_MS = 8000

export function hasDisplay(): boolean {
  if (process.platform === 'linux') return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  return !process.env.SSH_CONNECTION
}

/** Electron's binary, which its package downloads on first use. In a process of its own, to keep its noise out. */
export async function findElectron(appFolder: string): Promise<string | undefined> {
  const notice = setTimeout(() => warn('Downloading Electron; this happens once.'), SLOW_MS)
  try {
    const options = { cwd: appFolder, timeout: DOWNLOAD_TIMEOUT_MS }
    const { stdout } = await promisify(execFile)(process.execPath, ['-p', "require('electron')"], options)
    const path = stdout.trim().split('\n').at(-1)
    return path && existsSync(path) ? path : undefined
  } catch {
    return undefined
  } finally {
    clearTimeout(notice)
  }
}

/** Runs the desktop app to its end. If it cannot get as far as a window, gives the reason instead. */
export async function runDesktop(
  appFolder: string,
  { demo, file }: Launch,
  stop: Promise<void>,
): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display'
  const electron = await Promise.race([findElectron(appFolder), stop.then(() => null)])
  if (electron === null) return undefined
  if (!electron) return 'Electron could not be downloaded'

  const args = [appFolder, ...(demo ? ['--demo'] : []), ...(file ? [`--open=${file}`] : [])]
  // Chromium refuses to start its sandbox as root.
  if (process.getuid?.() === 0) args.push('--no-sandbox')
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env
  const child = spawn(electron, args, { env, stdio: ['ignore', 'pipe', 'pipe'] })
  let settled = false
  let complaint = ''
  void stop.then(() => {
    settled = true
    child.kill()
  })
  child.stdout.on('data', (text: Buffer) => (settled ||= text.includes(DESKTOP_READY)))
  child.stderr.on('data', (text: Buffer) => (complaint = text.toString().trim().split('\n').at(-1) || complaint))

  return new Promise((resolve) => {
    child.on('error', (error) => resolve(`Electron did not start (${error.message})`))
    child.on('close', (code, signal) => {
      const cause = complaint || `it ended with ${signal ?? code}`
      if (code !== 0 && !settled) return resolve(`Electron did not start (${cause})`)
      if (code) process.exitCode = code
      resolve(undefined)
    })
  })
}
