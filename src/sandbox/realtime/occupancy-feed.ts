import type { Channel } from '../channel/channel.ts'
import type { Metric } from '../channel/occupancy.ts'
import { randomId } from '../ids.ts'
import { MessageAction, newMessage, type Message } from '../wire/message.ts'

/** Changes this close together make one report. Ably may wait up to 15 seconds. */
const SETTLE_TIME = 50

/** The `[meta]occupancy` messages of one attachment: one at the start, and one after each change. */
export class OccupancyFeed {
  readonly #channel: Channel
  readonly #metrics: readonly Metric[]
  readonly #watcher: () => void
  #timer: NodeJS.Timeout | undefined
  #isDue = true
  #reported: string | undefined

  /** `onDue` is called when `take` may have something. */
  constructor(channel: Channel, metrics: readonly Metric[], onDue: () => void) {
    this.#channel = channel
    this.#metrics = metrics
    this.#watcher = () => {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined
        this.#isDue = true
        onDue()
      }, SETTLE_TIME)
    }
    channel.occupancyWatchers.add(this.#watcher)
  }

  take(): Message | undefined {
    if (!this.#isDue) return undefined
    this.#isDue = false
    const { occupancy } = this.#channel
    const data = JSON.stringify({ metrics: Object.fromEntries(this.#metrics.map((name) => [name, occupancy[name]])) })
    if (data === this.#reported) return undefined
    this.#reported = data

    // It is not in the log, so no position names it.
    const id = randomId(12)
    const stamp = { id: `${id}:0`, serial: id, timestamp: Date.now(), connectionId: undefined }
    return { ...newMessage({ name: '[meta]occupancy', data, encoding: 'json' }, stamp), action: MessageAction.META }
  }

  stop(): void {
    clearTimeout(this.#timer)
    this.#channel.occupancyWatchers.delete(this.#watcher)
  }
}
