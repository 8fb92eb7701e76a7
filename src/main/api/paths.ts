import { randomUUID } from 'node:crypto'
import { rename, rm } from 'node:fs/promises'
import { homedir } from 'node:os'
import { resolve } from 'node:path'
import { ScopeError } from '../../shared/errors.ts'
import { fileError } from '../storage/file-errors.ts'
import type { FileDialogs, Host } from './context.ts'

const resolveTyped = (path: string): string => resolve(path.replace(/^~(?=$|[/\\])/, () => homedir()))

function dialogsOf(host: Host): FileDialogs {
  if (host.dialogs) return host.dialogs
  throw new ScopeError('path-needed', 'Give a path on the machine that runs Channelscope.')
}

/** Where there are native dialogs, only they choose files: the page cannot name a path. */
export async function pathToOpen(host: Host, typed: string | undefined): Promise<string | undefined> {
  return typed && !host.dialogs ? resolveTyped(typed) : dialogsOf(host).chooseToOpen()
}

/**
 * Has `create` make a new file where the operator says. A typed path never replaces a file; one chosen in a dialog
 * does, but only once the new file is whole. Undefined when the operator cancels.
 */
export async function saveNewFile<Result>(
  host: Host,
  typed: string | undefined,
  suggestedName: string,
  create: (path: string) => Promise<Result>,
): Promise<{ path: string; result: Result } | undefined> {
  if (typed && !host.dialogs) {
    const path = resolveTyped(typed)
    return { path, result: await create(path) }
  }
  const path = await dialogsOf(host).chooseToSave(suggestedName)
  if (path === undefined) return undefined
  const draft = `${path}.${randomUUID()}.part`
  try {
    const result = await create(draft)
    await rename(draft, path)
    return { path, result }
  } catch (error) {
    await rm(draft, { force: true })
    throw fileError('write', path, error)
  }
}
