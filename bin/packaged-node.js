import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

export const REQUIRED_NODE = 24

/**
 * The Node that the `node` package installed beside Channelscope.
 * @returns {string | undefined}
 */
export function packagedNode() {
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? []
  const binary = process.platform === 'win32' ? 'node.exe' : 'node'
  return folders.map((folder) => join(folder, 'node', 'bin', binary)).find((path) => existsSync(path))
}
