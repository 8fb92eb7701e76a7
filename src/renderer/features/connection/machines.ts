import type { ChannelState, ConnectionState } from '../../../shared/protocol.ts'

export type State = ConnectionState | ChannelState

export interface Point {
  x: number
  y: number
}

export interface Machine {
  places: Partial<Record<State, Point>>
  /** The transitions that are always drawn. Any other is drawn once it has been taken. */
  usual: [State, State][]
}

export const CANVAS = { width: 660, height: 270 }
export const NODE = { width: 104, height: 32 }

const [TOP, MIDDLE, BOTTOM] = [30, 132, 240]

export const CONNECTION_MACHINE: Machine = {
  places: {
    initialized: { x: 62, y: MIDDLE },
    connecting: { x: 232, y: MIDDLE },
    connected: { x: 422, y: MIDDLE },
    disconnected: { x: 422, y: TOP },
    suspended: { x: 232, y: TOP },
    closing: { x: 598, y: MIDDLE },
    closed: { x: 598, y: BOTTOM },
    failed: { x: 232, y: BOTTOM },
  },
  usual: [
    ['initialized', 'connecting'],
    ['connecting', 'connected'],
    ['connecting', 'disconnected'],
    ['connecting', 'suspended'],
    ['connecting', 'failed'],
    ['connected', 'disconnected'],
    ['connected', 'closing'],
    ['connected', 'failed'],
    ['disconnected', 'connecting'],
    ['disconnected', 'suspended'],
    ['disconnected', 'closing'],
    ['suspended', 'connecting'],
    ['closing', 'closed'],
    ['closed', 'connecting'],
    ['failed', 'connecting'],
  ],
}

export const CHANNEL_MACHINE: Machine = {
  places: {
    initialized: { x: 62, y: MIDDLE },
    attaching: { x: 232, y: MIDDLE },
    attached: { x: 422, y: MIDDLE },
    suspended: { x: 327, y: TOP },
    detaching: { x: 598, y: MIDDLE },
    detached: { x: 598, y: BOTTOM },
    failed: { x: 232, y: BOTTOM },
  },
  usual: [
    ['initialized', 'attaching'],
    ['attaching', 'attached'],
    ['attaching', 'suspended'],
    ['attaching', 'failed'],
    ['attached', 'attaching'],
    ['attached', 'suspended'],
    ['attached', 'detaching'],
    ['attached', 'failed'],
    ['suspended', 'attaching'],
    ['detaching', 'detached'],
    ['detached', 'attaching'],
    ['failed', 'attaching'],
  ],
}
