// Makes a checkout runnable: installs what is missing and, with --build, rebuilds what is stale.
// Plain JavaScript with no dependencies, since it runs first. It prints only to standard error.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { packagedNode } from '../bin/packaged-node.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const BUILD_INPUTS = ['package.json', 'package-lock.json', 'electron.vite.config.ts']
const BUILD_OUTPUTS = ['out/main/cli.cjs', 'out/preload/index.cjs', 'out/renderer/index.html']

/** @param {string} doing @param {string} command @param {string[]} args */
function run(doing, command, args) {
  console.error(`${doing}…`)
  const shell = command === 'npm' && process.platform === 'win32'
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell })
  if (status === 0) return
  console.error(`${doing} failed${error ? `: ${error.message}` : '.'}`)
  process.exit(2)
}

/** @param {string} path @returns {Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {})

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json')
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  )
}

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

function isBuilt() {
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test)\.\w+$/.test(path))
    .map((path) => join('src', path))
  return Math.min(...BUILD_OUTPUTS.map(changedAt)) > Math.max(...[...BUILD_INPUTS, ...sources].map(changedAt))
}

// Only the `node` package needs its install script; keytar ships its binaries, and would otherwise try a compiler.
// Engine warnings are hidden because the tools run on the Node that is installed here, not on the host's.
// A global install from git runs this with its own settings in the environment, which are not meant for these.
const quietly = ['--no-audit', '--no-fund', '--loglevel=error', '--global=false', '--prefix=.']
if (!isInstalled()) {
  const command = existsSync('node_modules') ? ['install', '--no-save'] : ['ci']
  run('Installing dependencies', 'npm', [...command, '--include=dev', '--ignore-scripts', ...quietly])
}
if (!packagedNode()) run('Fetching Node 24', 'npm', ['rebuild', 'node', '--ignore-scripts=false', ...quietly])
if (process.argv.includes('--build') && !isBuilt()) {
  const build = ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'error']
  run('Building', packagedNode() ?? process.execPath, build)
}
