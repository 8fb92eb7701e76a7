import { messageOf, ScopeError, type ErrorCode } from '../../shared/errors.ts'

const CAUSES: Record<string, [ErrorCode, string]> = {
  ENOENT: ['not-found', 'there is no such file or folder'],
  ENOTDIR: ['not-found', 'part of the path is not a folder'],
  EISDIR: ['invalid', 'it is a folder'],
  EEXIST: ['exists', 'a file of that name exists, and was left as it is'],
  EACCES: ['storage', 'permission is denied'],
  EPERM: ['storage', 'permission is denied'],
  EROFS: ['storage', 'the disk is read-only'],
  ENOSPC: ['storage', 'the disk is full'],
  ELOCKED: ['storage', 'another Channelscope is changing it'],
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined
}

/** "Cannot read orders.json: there is no such file or folder." */
export function fileError(verb: string, path: string, error: unknown): ScopeError {
  if (error instanceof ScopeError) return error
  const [code, cause] = CAUSES[systemCode(error) ?? ''] ?? ['storage', messageOf(error)]
  return new ScopeError(code, `Cannot ${verb} ${path}: ${cause}.`)
}
