import type { StateChange } from '../../shared/captures.ts'
import { Action, Flag, type ChannelState, type ConnectionState } from '../../shared/protocol.ts'
import { asNumber, asString } from '../codec/json.ts'
import type { FrameBody } from '../formats/frame.ts'
import { errorOfFrame } from './continuity.ts'

export interface RebuiltChange {
  change: StateChange
  /** Absent for the connection. */
  channel?: string | undefined
}

const CHANNEL_MOVES = new Map<unknown, ChannelState>([
  [Action.ATTACH, 'attaching'],
  [Action.ATTACHED, 'attached'],
  [Action.DETACH, 'detaching'],
  [Action.DETACHED, 'detached'],
  [Action.ERROR, 'failed'],
])

const CONNECTION_MOVES = new Map<unknown, ConnectionState>([
  [Action.CONNECTED, 'connected'],
  [Action.DISCONNECTED, 'disconnected'],
  [Action.CLOSE, 'closing'],
  [Action.CLOSED, 'closed'],
  [Action.ERROR, 'failed'],
])

const SOCKET_ENDED = { message: 'The socket ended without a frame to say why' }

/** RTN14b: the client gets another token and goes on. */
export const isTokenError = (code = 0): boolean => code >= 40_140 && code < 40_150

/** The states that someone else's client must have gone through, going by its frames. Its timers leave no trace. */
export class RebuiltMachines {
  readonly #states = new Map<string | undefined, StateChange['current']>()

  follow({ socket, frame }: FrameBody): RebuiltChange[] {
    if (socket) {
      const wasUp = this.#states.get(undefined) === 'connected' || this.#states.get(undefined) === 'connecting'
      return [
        ...(wasUp ? [this.#move(undefined, 'disconnected', { reason: SOCKET_ENDED })] : []),
        this.#move(undefined, 'connecting'),
      ]
    }
    if (!frame) return []
    const reason = errorOfFrame(frame)
    const channel = asString(frame.channel)
    if (channel !== undefined) {
      const state = CHANNEL_MOVES.get(frame.action)
      const resumed = state === 'attached' ? Boolean((asNumber(frame.flags) ?? 0) & Flag.RESUMED) : undefined
      return state ? [this.#move(channel, state, { reason, resumed })] : []
    }
    const stated = CONNECTION_MOVES.get(frame.action)
    const state = stated === 'failed' && isTokenError(reason?.code) ? 'disconnected' : stated
    if (!state) return []
    return [
      this.#move(undefined, state, { reason, connectionId: asString(frame.connectionId) }),
      ...this.#carryOver(state),
    ]
  }

  /** RTL3 */
  #carryOver(state: ConnectionState): RebuiltChange[] {
    if (state !== 'closed' && state !== 'failed') return []
    const active = [...this.#states].filter(
      ([channel, current]) => channel !== undefined && (current === 'attached' || current === 'attaching'),
    )
    return active.map(([channel]) => this.#move(channel, state === 'closed' ? 'detached' : 'failed'))
  }

  #move(channel: string | undefined, current: StateChange['current'], details?: Partial<StateChange>): RebuiltChange {
    const previous = this.#states.get(channel) ?? 'initialized'
    this.#states.set(channel, current)
    return { channel, change: { previous, current, ...details } }
  }
}
