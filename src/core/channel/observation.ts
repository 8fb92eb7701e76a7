import type { Marker } from '../../shared/markers.ts'
import type { FrameBody } from '../formats/frame.ts'
import type { Readout } from '../query/record.ts'
import type { RebuiltChange } from './machines.ts'

/** Where in its capture or file something stands, and when it was received if that is known. */
export interface Placed {
  ref: number
  at?: number | undefined
}

export type SeenRecord = Placed & Readout
export type SeenFrame = Placed & { frame: FrameBody; itemCount: number }
export type SeenMarker = Placed & { marker: Marker; channel: string | undefined }
export type SeenChange = Placed & RebuiltChange

/** Anything that a capture or file tells of, decoded. */
export type Observation = SeenRecord | SeenFrame | SeenMarker | SeenChange

export interface Observer {
  observe(observation: Observation): void
}
