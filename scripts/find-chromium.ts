import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { chromium } from '@playwright/test'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
/** A Chromium inside an npm package, for a Linux machine that reaches the registry and nothing else. */
const PACKAGED = '@sparticuz/chromium@158.0.1'

export function onPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path))
}

function fromPlaywright(): string | undefined {
  const path = chromium.executablePath()
  if (existsSync(path)) return path
  console.error('Downloading Chromium…')
  spawnSync(process.execPath, ['node_modules/playwright/cli.js', 'install', '--no-shell', 'chromium'], {
    stdio: 'ignore',
  })
  return existsSync(path) ? path : undefined
}

function fromRegistry(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined
  const folder = resolve('node_modules/.cache/chromium')
  console.error('Taking Chromium from the npm registry…')
  spawnSync('npm', ['install', '--silent', '--ignore-scripts', '--prefix', folder, PACKAGED], { stdio: 'inherit' })
  const unpack = `import chromium from '@sparticuz/chromium'; console.log(await chromium.executablePath())`
  // The variable makes the package unpack its copy of NSS too, which a bare machine lacks.
  const env = { ...process.env, TMPDIR: folder, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs22.x' }
  const path = spawnSync(process.execPath, ['--input-type=module', '-e', unpack], {
    cwd: folder,
    env,
    encoding: 'utf8',
  }).stdout?.trim()
  if (!path || !existsSync(path)) return undefined
  process.env.CHANNELSCOPE_CHROMIUM_LIBRARIES = join(folder, 'al2023', 'lib')
  return path
}

export function findChromium(): string {
  const path =
    process.env.CHANNELSCOPE_CHROMIUM ?? NAMES.map(onPath).find(Boolean) ?? fromPlaywright() ?? fromRegistry()
  if (!path)
    throw new Error('No Chromium was found or could be fetched. Install one, or set CHANNELSCOPE_CHROMIUM to its path.')
  return path
}
