import { createHash } from 'node:crypto'
import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import envPaths from 'env-paths'

/** The data folder, and the name under which its secrets stand in the keychain. */
export interface Home {
  path: string
  keychainService: string
}

/** Follows links even when the folder is yet to be made, so that one folder has one name. */
function realPath(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path)
  return join(realPath(dirname(path)), basename(path))
}

export function findHome(env: NodeJS.ProcessEnv): Home {
  if (!env.CHANNELSCOPE_HOME) {
    return { path: envPaths('channelscope', { suffix: '' }).data, keychainService: 'Channelscope' }
  }
  const path = realPath(resolve(env.CHANNELSCOPE_HOME))
  const tag = createHash('sha256').update(path).digest('hex').slice(0, 12)
  return { path, keychainService: `Channelscope ${tag}` }
}
