import type * as Ably from 'ably'
import { asString, isObject } from '../../../core/codec/json.ts'
import { AGENT_CHANNELS, USER_ID } from './cast.ts'

/** What the scripted agents have been told. Their scripts look here between steps. */
export class Ears {
  static readonly CHANNELS = [AGENT_CHANNELS.approvals, AGENT_CHANNELS.turns, AGENT_CHANNELS.runs]

  readonly decisions = new Map<string, string>()
  readonly cancelled = new Set<string>()
  /** What a cancel that names no turn is about. */
  currentTurn = ''

  hear({ name, data, extras, clientId }: Ably.Message): void {
    const headers = isObject(extras?.headers) ? extras.headers : {}
    if (name === 'approval-response' && isObject(data)) {
      this.decisions.set(String(headers.toolCallId ?? data.requestId), String(data.decision))
    } else if (name === 'ai-cancel') {
      this.cancelled.add(String(extras?.ai?.transport?.['run-id']))
    } else if (name === 'x-ably-cancel') {
      const whose = headers['x-ably-cancel-own'] ? clientId : headers['x-ably-cancel-client-id']
      const covered = whose === USER_ID || headers['x-ably-cancel-all'] === 'true'
      this.cancelled.add(asString(headers['x-ably-cancel-turn-id']) ?? (covered ? this.currentTurn : ''))
    }
  }
}
