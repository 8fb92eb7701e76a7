#!/usr/bin/env node
// Plain JavaScript, since it must start on whatever Node the host has, to find one that is new enough.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'
import { packagedNode, REQUIRED_NODE } from './packaged-node.js'

const cli = fileURLToPath(new URL('../out/main/cli.cjs', import.meta.url))

/** @param {string} message */
function fail(message) {
  console.error(`channelscope: ${message}`)
  process.exitCode = 2
}

/** @param {string} node */
function relaunchOn(node) {
  // The channel carries nothing: its closing tells the child that this process was killed.
  const child = spawn(node, [cli, ...process.argv.slice(2)], { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] })
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => child.kill(signal))
  child.on('error', (error) => fail(`Cannot start ${node}: ${error.message}`))
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal ?? 'SIGTERM']))
}

if (!existsSync(cli)) {
  fail('Not built yet. Run `npm run build`.')
} else if (Number.parseInt(process.versions.node) >= REQUIRED_NODE) {
  createRequire(import.meta.url)(cli)
} else {
  const node = packagedNode()
  if (node) relaunchOn(node)
  else
    fail(
      `Node ${REQUIRED_NODE} or later is needed, and this is ${process.version}. Run \`npm rebuild node\` to fetch it.`,
    )
}
