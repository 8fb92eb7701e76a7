import { Flag } from '../../shared/protocol.ts'
import type { Channel } from '../channel/channel.ts'
import type { Batch } from '../channel/log.ts'
import type { Thread } from '../channel/thread.ts'
import type { Item } from '../wire/item.ts'
import { MessageAction, versionOf, type Message } from '../wire/message.ts'

export interface ViewOptions {
  connectionId: string
  modes: number
  echo: boolean
  fullAppends: boolean
  accepts(message: Message): boolean
}

/** What one attachment is shown of its channel's log. */
export class View {
  readonly #channel: Channel
  readonly #options: ViewOptions
  /** The version of each changing message that the client holds whole. */
  readonly #held = new WeakMap<Thread, string>()

  constructor(channel: Channel, options: ViewOptions) {
    this.#channel = channel
    this.#options = options
  }

  /** The items of `batch` to send. In a rewind, a message appears as it now stands. */
  select({ origin, items }: Batch, rewinding: boolean): Item[] {
    const isOwn = origin.connectionId === this.#options.connectionId
    return items.flatMap((item) => this.#show(rewinding ? this.#channel.latestOf(item) : item, isOwn) ?? [])
  }

  #show(item: Item, isOwn: boolean): Item | undefined {
    const { modes, echo, accepts } = this.#options
    switch (item.kind) {
      case 'presence':
        // A client always learns of its own members, which it must be able to enter again (RTP17a).
        return modes & Flag.PRESENCE_SUBSCRIBE || isOwn ? item : undefined
      case 'annotation':
        return modes & Flag.ANNOTATION_SUBSCRIBE && (echo || !isOwn) ? item : undefined
      case 'message':
        return this.#showMessage(item, (modes & Flag.SUBSCRIBE) !== 0 && (echo || !isOwn) && accepts(item))
    }
  }

  #showMessage(message: Message, isWanted: boolean): Message | undefined {
    const canChange = this.#channel.mutable && message.action !== MessageAction.SUMMARY
    const thread = canChange ? this.#channel.findThread(message.serial) : undefined
    if (!thread) return isWanted ? message : undefined

    const held = this.#held.get(thread)
    if (held !== undefined && held >= versionOf(message)) return undefined
    if (!isWanted) {
      this.#held.delete(thread)
      return undefined
    }
    // An append is no use to a client that lacks what it is appended to.
    const needsWhole = message.action === MessageAction.APPEND && (held === undefined || this.#options.fullAppends)
    const shown = needsWhole ? thread.latest : message
    this.#held.set(thread, versionOf(shown))
    return shown
  }
}
