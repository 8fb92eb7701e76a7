// Runs the Playwright suite on each host that can run here. Arguments go to Playwright.
import { spawnSync } from 'node:child_process'
import { findElectron, hasDisplay } from '../src/cli/desktop-launcher.ts'
import { findChromium, onPath } from './find-chromium.ts'

const needsXvfb = !hasDisplay()

async function desktopObstacle(): Promise<string | undefined> {
  if (needsXvfb && !onPath('xvfb-run')) return 'there is no display'
  const electron = await findElectron('.')
  if (!electron) return 'Electron could not be downloaded'
  process.env.CHANNELSCOPE_ELECTRON = electron
  return undefined
}

process.env.CHANNELSCOPE_CHROMIUM = findChromium()
const obstacle = await desktopObstacle()
if (obstacle && process.env.CHANNELSCOPE_TEST_EVERYTHING) throw new Error(`The desktop tests cannot run: ${obstacle}.`)
if (obstacle) console.error(`Skipping the desktop tests: ${obstacle}.`)

const playwright = [process.execPath, 'node_modules/@playwright/test/cli.js', 'test', ...process.argv.slice(2)]
const [command = '', ...args] = obstacle
  ? [...playwright, '--project=browser']
  : [...(needsXvfb ? ['xvfb-run', '-a'] : []), ...playwright]
process.exitCode = spawnSync(command, args, { stdio: 'inherit' }).status ?? 1
