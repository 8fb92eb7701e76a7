import { Channel } from '../channel/channel.ts'
import { assertChannelName } from '../channel/name.ts'
import type { Retention } from '../channel/retention.ts'
import { Refusal } from '../errors.ts'
import type { Limits } from '../limits.ts'

/** One Ably app: a space of channels that no other app's clients can reach. */
export class App {
  readonly id: string
  readonly limits: Limits
  readonly #retention: Retention
  readonly #channels = new Map<string, Channel>()

  constructor(id: string, limits: Limits, retention: Retention) {
    this.id = id
    this.limits = limits
    this.#retention = retention
  }

  /** The channel, if it is in use. */
  findChannel(name: string): Channel | undefined {
    assertChannelName(name)
    // Every operation starts here, so none sees a message that expired since the last sweep.
    this.#retention.trim()
    return this.#channels.get(name)
  }

  openChannel(name: string): Channel {
    const existing = this.findChannel(name)
    if (existing) return existing
    if (this.#channels.size >= this.limits.maxChannels) {
      throw new Refusal('tooManyChannels', `The sandbox holds at most ${this.limits.maxChannels} channels in an app`)
    }
    const channel = new Channel(name, this.#retention)
    this.#channels.set(name, channel)
    return channel
  }

  /** Releases unused channels, once no dropped connection can come back to resume them. */
  sweep(): void {
    this.#retention.trim()
    const cutoff = Date.now() - this.limits.connectionStateTtl
    for (const channel of this.#channels.values()) {
      if (channel.isUnusedSince(cutoff)) this.#channels.delete(channel.name)
    }
  }
}
