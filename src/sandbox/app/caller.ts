import { Refusal } from '../errors.ts'
import type { App } from './app.ts'

/** Who is behind a connection or a request. */
export interface Caller {
  app: App
  /** Set for an identified client (RSA7a). */
  clientId: string | undefined
}

/** RSA7c */
export function assertClientId(clientId: string | undefined): void {
  if (clientId === '' || clientId === '*') throw new Refusal('invalidClientId', 'A clientId cannot be empty or *')
}

/** The clientId on something that `caller` publishes: its own, or any it claims if it has none (RSL1m). */
export function resolveClientId(caller: Caller, claimed: string | undefined): string | undefined {
  assertClientId(claimed)
  if (caller.clientId !== undefined && claimed !== undefined && claimed !== caller.clientId) {
    throw new Refusal('invalidClientId', "A message's clientId must match that of the client that publishes it")
  }
  return claimed ?? caller.clientId
}
