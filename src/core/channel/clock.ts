import { timeOf } from '../query/record.ts'
import type { Observation, Observer } from './observation.ts'

/**
 * How late it is, going by what has been observed and never by this machine. So a file reads as it did live, and
 * nothing ages while the connection is down.
 */
export class Clock implements Observer {
  /** In the server's time. */
  now = 0
  /** The server's time less the receiver's. */
  offset = 0

  observe(observation: Observation): void {
    const { at } = observation
    if ('item' in observation) {
      const time = timeOf(observation.item, at)
      if (time === undefined) return
      if (at !== undefined && !observation.item.origin && time >= this.now) this.offset = time - at
      this.now = Math.max(this.now, time)
    } else if ('frame' in observation && observation.frame.direction === 'in' && at && this.now > 0) {
      this.now = Math.max(this.now, at + this.offset)
    }
  }
}
