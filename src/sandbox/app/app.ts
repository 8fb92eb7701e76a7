import { ApiKey, type KeySpec } from '../auth/api-key.ts'
import { isMetachannel, type Metachannel } from '../channel/address.ts'
import { Channel, type Rule, type Storage } from '../channel/channel.ts'
import { Refusal, type ErrorInfo } from '../errors.ts'
import { randomId } from '../ids.ts'
import type { Limits } from '../limits.ts'
import { newMessage } from '../wire/message.ts'

/** The sandbox is one region, and this is its name. */
const REGION = 'sandbox'

export interface Namespace extends Rule {
  id: string
}

/** One Ably app: its keys, and a space of channels that no other app's clients can reach. */
export class App {
  readonly id = randomId(6)
  readonly limits: Limits
  readonly #namespaces: readonly Namespace[]
  readonly #storage: Storage
  readonly #keys = new Map<string, ApiKey>()
  readonly #channels = new Map<string, Channel>()
  /** Those in use lately. The others are only kept for their history. */
  readonly #active = new Set<Channel>()

  constructor(namespaces: readonly Namespace[], limits: Limits, storage: Storage) {
    this.#namespaces = namespaces
    this.limits = limits
    this.#storage = storage
  }

  addKey(spec: KeySpec): ApiKey {
    const key = new ApiKey(this.id, spec)
    this.#keys.set(key.name, key)
    return key
  }

  findKey(name: string): ApiKey | undefined {
    return this.#keys.get(name)
  }

  ruleFor(channel: string): Rule {
    const [namespace] = channel.split(':', 1)
    return this.#namespaces.find(({ id }) => id === namespace) ?? {}
  }

  activeChannels(): Channel[] {
    return [...this.#active]
  }

  /** The channel, if it is in use or has a history. */
  findChannel(name: string): Channel | undefined {
    // Every operation starts here, so none sees a message that expired since the last sweep.
    this.#storage.retention.trim()
    return this.#channels.get(name)
  }

  /** The channel, which this makes active. */
  openChannel(name: string): Channel {
    const channel = this.findChannel(name) ?? this.#createChannel(name)
    channel.touch()
    if (!this.#active.has(channel) && !isMetachannel(name)) {
      this.#active.add(channel)
      this.announce('[meta]channel.lifecycle', 'channel.opened', this.detailsOf(channel))
      this.announce('[meta]channel.lifecycle', 'channel.region.active', { ...this.detailsOf(channel), region: REGION })
    }
    return channel
  }

  /** CHD2 */
  detailsOf(channel: Channel) {
    const status = { isActive: this.#active.has(channel), occupancy: { metrics: channel.occupancy } }
    return { channelId: channel.name, name: channel.name, status }
  }

  /** Publishes to a metachannel, unless nobody has opened it. */
  announce(metachannel: Metachannel, name: string, data: object): void {
    const draft = { name, data: JSON.stringify(data), encoding: 'json' }
    this.#channels.get(metachannel)?.publish({ id: randomId(12) }, [draft], newMessage)
  }

  /** Records an error that no client can be told of directly. */
  logError(error: ErrorInfo, context: { connectionId: string; channel?: string }): void {
    this.announce('[meta]log', 'error', { error, ...context })
  }

  /** Closes idle channels, and releases those with no history once no dropped connection can come back for them. */
  sweep(): void {
    this.#storage.retention.trim()
    const now = Date.now()
    for (const channel of this.#channels.values()) {
      if (!channel.isIdleSince(now - this.limits.channelIdleTime)) continue
      if (this.#active.delete(channel)) {
        this.announce('[meta]channel.lifecycle', 'channel.region.inactive', {
          ...this.detailsOf(channel),
          region: REGION,
        })
        this.announce('[meta]channel.lifecycle', 'channel.closed', this.detailsOf(channel))
      }
      const isEmpty = channel.log.tail === channel.log.head
      if (isEmpty && channel.isIdleSince(now - this.limits.connectionStateTtl)) this.#channels.delete(channel.name)
    }
  }

  /** Gives back the memory of its members. That of its messages goes as they expire or are crowded out. */
  close(): void {
    for (const channel of this.#channels.values()) channel.evict(channel.members.all())
  }

  #createChannel(name: string): Channel {
    if (this.#channels.size >= this.limits.maxChannels) {
      throw new Refusal('tooManyChannels', `The sandbox holds at most ${this.limits.maxChannels} channels in an app`)
    }
    const channel = new Channel(name, this.ruleFor(name), this.limits, this.#storage)
    this.#channels.set(name, channel)
    return channel
  }
}
