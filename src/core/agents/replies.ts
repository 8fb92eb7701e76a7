import { randomUUID } from 'node:crypto'
import type { CancelScope } from '../../shared/agents.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Approval } from './conversation.ts'
import type { AgentResponse } from './response.ts'

export interface Reply {
  name: string
  extras?: object
  /** JSON text. */
  data?: string
}

/** An answer in the form that the request came in. */
export function decisionReply({ id, form }: Approval, decision: 'approved' | 'rejected'): Reply {
  const name = 'approval-response'
  if (form === 'older') return { name, data: JSON.stringify({ requestId: id, decision }) }
  return { name, extras: { headers: { toolCallId: id } }, data: JSON.stringify({ decision }) }
}

export function cancelReply({ id, protocol, owner }: AgentResponse, scope: CancelScope): Reply {
  if (protocol === 'run' && scope === 'turn')
    return { name: 'ai-cancel', extras: { ai: { transport: { 'event-id': randomUUID(), 'run-id': id } } } }
  if (protocol === 'run') throw new ScopeError('invalid', 'Runs are cancelled one at a time.')
  if (protocol !== 'turn') throw new ScopeError('invalid', 'Only a turn or a run of AI Transport can be cancelled.')
  if (scope === 'client' && !owner) throw new ScopeError('invalid', 'This turn does not say whose it is.')
  const headers = {
    turn: { 'x-ably-cancel-turn-id': id },
    client: { 'x-ably-cancel-client-id': owner },
    own: { 'x-ably-cancel-own': 'true' },
    all: { 'x-ably-cancel-all': 'true' },
  }
  return { name: 'x-ably-cancel', extras: { headers: headers[scope] } }
}
