import { allows, type Capability } from '../../core/auth/capability.ts'
import type { Operation } from '../../shared/operations.ts'
import type { App } from '../app/app.ts'
import { Refusal } from '../errors.ts'
import type { ApiKey } from './api-key.ts'
import type { Token } from './token.ts'

/** Who is behind a connection or a request. */
export interface Caller {
  app: App
  key: ApiKey
  /** Undefined for a caller that presented the key itself. */
  token: Token | undefined
  capability: Capability
  /** Set for an identified client (RSA7a). */
  clientId: string | undefined
}

/** RSA7c */
export function assertClientId(clientId: string | undefined): void {
  if (clientId === '' || clientId === '*') throw new Refusal('invalidClientId', 'A clientId cannot be empty or *')
}

/** The caller's clientId, `*` if it may assume any, or undefined if it must stay anonymous (CD2a). */
export function identityOf({ clientId, token }: Caller): string | undefined {
  return clientId ?? (token ? token.clientId : '*')
}

/** The clientId on something that `caller` publishes: its own, or one that it claims and may assume (RSL1m). */
export function resolveClientId(caller: Caller, claimed: string | undefined): string | undefined {
  assertClientId(claimed)
  const identity = identityOf(caller)
  if (claimed !== undefined && identity !== '*' && identity !== claimed) {
    throw new Refusal('invalidClientId', "A message's clientId must match that of the client that publishes it")
  }
  return claimed ?? caller.clientId
}

export function lacking(operation: string, resource: string): Refusal {
  return new Refusal('capabilityDenied', `This needs the ${operation} capability on ${resource}`)
}

export function demand({ capability }: Caller, operation: Operation, resource: string): void {
  if (!allows(capability, operation, resource)) throw lacking(operation, resource)
}
