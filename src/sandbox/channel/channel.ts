import { randomId } from '../ids.ts'
import type { Limits } from '../limits.ts'
import { RateLimit } from '../rate-limit.ts'
import type { Broadcast } from '../wire/codec.ts'
import { isOriginal, type Item } from '../wire/item.ts'
import { PresenceAction, type PresenceMessage } from '../wire/presence.ts'
import { batchFrame } from './batch-frame.ts'
import { Log, type Batch, type Complete, type Origin } from './log.ts'
import { Members, type PresenceBudget } from './members.ts'
import { countOccupancy, type Occupancy } from './occupancy.ts'
import type { Retention } from './retention.ts'
import { Thread } from './thread.ts'

/** Roughly what remembering a publish takes for its id, and for each of its serials. */
const RECORD_BYTES = 128

export interface Listener {
  readonly modes: number
  /** `frame` carries `batch`, and is shared by all of the channel's listeners. */
  onPublish(batch: Batch, frame: Broadcast): void
}

/** The settings of a namespace, which is the part of a channel's name before the first colon. */
export interface Rule {
  persisted?: boolean | undefined
  /** Allows changes and annotations, and implies `persisted`. */
  mutableMessages?: boolean | undefined
}

/** The memory that all channels share. */
export interface Storage {
  retention: Retention
  presenceBudget: PresenceBudget
}

export class Channel {
  readonly name: string
  mutable = false
  onTraffic: ((direction: 'inbound' | 'outbound', items: Item[]) => void) | undefined
  readonly log: Log
  readonly members: Members
  readonly rate: RateLimit
  /** Called whenever `occupancy` may have changed. */
  readonly occupancyWatchers = new Set<() => void>()
  readonly #retention: Retention
  readonly #limits: Limits
  readonly #listeners = new Set<Listener>()
  /** By original message, so that a thread goes when the log lets go of that. */
  readonly #threads = new WeakMap<Item, Thread>()
  readonly #serialsById = new Map<string, string[]>()
  #lastUsedAt = -Infinity

  constructor(name: string, rule: Rule, limits: Limits, { retention, presenceBudget }: Storage) {
    this.name = name
    this.log = new Log(retention, limits.messageTtl)
    this.members = new Members(presenceBudget, limits.maxMembers)
    this.rate = new RateLimit(limits.maxChannelRate, 'channelRateExceeded')
    this.#retention = retention
    this.#limits = limits
    this.follow(rule)
  }

  follow({ persisted, mutableMessages = false }: Rule): void {
    this.mutable = mutableMessages
    this.log.ttl = persisted || mutableMessages ? this.#limits.persistedMessageTtl : this.#limits.messageTtl
  }

  get occupancy(): Occupancy {
    return countOccupancy([...this.#listeners], this.members.size)
  }

  /** Also for a listener whose modes have changed. */
  join(listener: Listener): void {
    this.#listeners.add(listener)
    this.#occupancyChanged()
  }

  leave(listener: Listener): void {
    this.#listeners.delete(listener)
    this.touch()
    this.#occupancyChanged()
  }

  touch(): void {
    this.#lastUsedAt = Date.now()
  }

  isIdleSince(time: number): boolean {
    return this.#listeners.size === 0 && this.members.size === 0 && this.#lastUsedAt <= time
  }

  /** Logs the items that `complete` makes of `drafts`, and sends them to the listeners. */
  publish<D, T extends Item>(origin: Origin, drafts: D[], complete: Complete<D, T>): T[] {
    const batch = this.log.append(origin, drafts, complete)
    const frame = batchFrame(this.name, this.log.serialAt(this.log.head), batch)
    for (const listener of this.#listeners) listener.onPublish(batch, frame)
    this.onTraffic?.('inbound', batch.items)
    return batch.items
  }

  publishPresence<D>(origin: Origin, drafts: D[], complete: Complete<D, PresenceMessage>): void {
    if (drafts.length === 0) return
    this.publish(origin, drafts, (draft, stamp) => {
      const event = complete(draft, stamp)
      this.members.apply(event)
      return event
    })
    this.#occupancyChanged()
  }

  /** Leaves on behalf of `members`. An id that is not of their connection marks a leave as the server's (RTP2b1). */
  evict(members: PresenceMessage[]): void {
    const action = PresenceAction.LEAVE
    // One to a frame, since together they could be of any size.
    for (const member of members) {
      this.publishPresence({ id: randomId(12) }, [member], (_, { id, timestamp }) => ({
        ...member,
        action,
        id,
        timestamp,
      }))
    }
  }

  /** Calls `publish`, unless `id` was published lately: then the answer is the serials of that time (RSL1k). */
  once(id: string | undefined, publish: () => string[]): string[] {
    if (id === undefined) return publish()
    const known = this.#serialsById.get(id)
    if (known) return known
    const serials = publish()
    this.#serialsById.set(id, serials)
    const bytes = id.length + RECORD_BYTES * (1 + serials.length)
    this.#retention.hold(bytes, this.#limits.messageTtl, () => this.#serialsById.delete(id))
    return serials
  }

  /** The thread of the message at `serial`, while that is retained. */
  findThread(serial: string): Thread | undefined {
    const original = this.log.at(this.log.positionOf(serial) ?? 0)
    if (!isOriginal(original)) return undefined
    const thread = this.#threads.get(original) ?? new Thread(original)
    this.#threads.set(original, thread)
    return thread
  }

  /** `item`, or the version that has replaced it. */
  latestOf(item: Item): Item {
    return this.#threads.get(item)?.latest ?? item
  }

  #occupancyChanged(): void {
    for (const watcher of this.occupancyWatchers) watcher()
  }
}
