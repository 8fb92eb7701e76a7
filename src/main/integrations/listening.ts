import { ScopeError } from '../../shared/errors.ts'
import { systemCode } from '../storage/file-errors.ts'

const CAUSES: Record<string, string> = { EADDRINUSE: 'it is in use', EACCES: 'permission is denied' }

/** Rethrows a failure to listen as something the operator can act on. */
export function portProblem(port: number | undefined): (error: unknown) => never {
  return (error) => {
    const cause = CAUSES[systemCode(error) ?? '']
    throw cause
      ? new ScopeError('invalid', `Cannot listen on port ${port}: ${cause}. Choose another, or leave it out.`)
      : error
  }
}
