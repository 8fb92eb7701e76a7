import type { Item } from '../../core/codec/item.ts'
import type { FrameBody } from '../../core/formats/frame.ts'
import type { StateChange } from '../../shared/captures.ts'
import type { Marker } from '../../shared/markers.ts'

/** Hears everything that happens on a connection, in order, with secrets removed. */
export interface ConnectionObserver {
  /** `items` are those of a received frame. */
  frame(body: FrameBody, items: Item[]): void
  marker(marker: Marker, channel: string): void
  /** Without a channel, the change is the connection's. */
  state(change: StateChange, channel?: string): void
  /** While this gives a promise, the socket is not read, so that a burst waits in the network instead of in memory. */
  backlog?(): Promise<void> | undefined
}
