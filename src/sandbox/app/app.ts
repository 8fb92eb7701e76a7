import type { RuleSource } from '../../shared/control.ts'
import { ApiKey, type KeySpec } from '../auth/api-key.ts'
import { isMetachannel, type Metachannel } from '../channel/address.ts'
import { Channel, type Rule, type Storage } from '../channel/channel.ts'
import { Refusal, type ErrorInfo } from '../errors.ts'
import { randomId } from '../ids.ts'
import { REGION } from '../integrations/events.ts'
import { Rules } from '../integrations/rules.ts'
import type { Limits } from '../limits.ts'
import { newMessage } from '../wire/message.ts'
import { Stats } from './stats.ts'

export interface Namespace extends Rule {
  id: string
}

/** One Ably app: its keys, and a space of channels that no other app's clients can reach. */
export class App {
  readonly id = randomId(6)
  readonly limits: Limits
  readonly namespaces: Map<string, Namespace>
  readonly rules = new Rules(this.id, (id) => this.findKey(`${this.id}.${id}`))
  readonly stats = new Stats(() => ({ 'connections.all.peak': this.#connections, 'channels.peak': this.#active.size }))
  name = `App ${this.id}`
  #connections = 0
  readonly #storage: Storage
  readonly #keys = new Map<string, ApiKey>()
  readonly #channels = new Map<string, Channel>()
  /** Those in use lately. The others are only kept for their history. */
  readonly #active = new Set<Channel>()

  constructor(namespaces: readonly Namespace[], limits: Limits, storage: Storage) {
    this.namespaces = new Map(namespaces.map((namespace) => [namespace.id, namespace]))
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
    const [namespace = ''] = channel.split(':', 1)
    return this.namespaces.get(namespace) ?? {}
  }

  setNamespace(namespace: Namespace): void {
    this.namespaces.set(namespace.id, namespace)
    for (const channel of this.#channels.values()) channel.follow(this.ruleFor(channel.name))
  }

  get keys(): ApiKey[] {
    return [...this.#keys.values()]
  }

  countConnection(change: 1 | -1): void {
    this.#connections += change
    if (change > 0) this.stats.count('connections.all.opened')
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
      this.stats.count('channels.opened')
      this.#tellOfLife(channel, 'channel.opened')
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
        this.#tellOfLife(channel, 'channel.closed')
      }
      const isEmpty = channel.log.tail === channel.log.head
      if (isEmpty && channel.isIdleSince(now - this.limits.connectionStateTtl)) this.#channels.delete(channel.name)
    }
  }

  /** Gives back the memory of its members. That of its messages goes as they expire or are crowded out. */
  close(): void {
    this.rules.close()
    for (const channel of this.#channels.values()) channel.evict(channel.members.all())
  }

  #tellOfLife(channel: Channel, name: 'channel.opened' | 'channel.closed'): void {
    this.announce('[meta]channel.lifecycle', name, this.detailsOf(channel))
    this.#fireStatus(channel, 'channel.lifecycle', name)
  }

  #fireStatus(channel: Channel, source: RuleSource, name: string = source): void {
    if (this.rules.all.size > 0)
      this.rules.fire({ source, name, channel: channel.name, timestamp: Date.now(), details: this.detailsOf(channel) })
  }

  #watch(channel: Channel): void {
    let occupancy = JSON.stringify(channel.occupancy)
    channel.occupancyWatchers.add(() => {
      if (this.rules.all.size === 0 || occupancy === (occupancy = JSON.stringify(channel.occupancy))) return
      this.#fireStatus(channel, 'channel.occupancy')
    })
    channel.onTraffic = (direction, items) => {
      this.stats.countItems(direction, items)
      const kind = items[0]?.kind
      if (direction === 'inbound' && kind && kind !== 'annotation' && this.rules.all.size > 0)
        this.rules.fire({ source: `channel.${kind}`, channel: channel.name, timestamp: Date.now(), items })
    }
  }

  #createChannel(name: string): Channel {
    if (this.#channels.size >= this.limits.maxChannels) {
      throw new Refusal('tooManyChannels', `The sandbox holds at most ${this.limits.maxChannels} channels in an app`)
    }
    const channel = new Channel(name, this.ruleFor(name), this.limits, this.#storage)
    this.#channels.set(name, channel)
    if (!isMetachannel(name)) this.#watch(channel)
    return channel
  }
}
