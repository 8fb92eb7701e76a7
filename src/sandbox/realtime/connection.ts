import type { Caller } from '../auth/caller.ts'
import type { Channel } from '../channel/channel.ts'
import { randomId } from '../ids.ts'
import { RateLimit } from '../rate-limit.ts'
import { Receipts } from './receipts.ts'
import type { Session } from './session.ts'

const ID_LENGTH = 10
const SECRET_LENGTH = 22

export const CONNECTION_KEY = new RegExp(`^[\\w-]{${ID_LENGTH}}![\\w-]{${SECRET_LENGTH}}$`)

const newKey = (id: string) => `${id}!${randomId(SECRET_LENGTH)}`

/** Two serials of a channel, between which it had nothing for this client. */
export interface Bookmark {
  sent: string
  read: string
}

/** The state that outlives a socket, so that a client can resume (RTN15). */
export class Connection {
  readonly id = randomId(ID_LENGTH)
  readonly openedAt = Date.now()
  readonly rate: RateLimit
  /** The channels on which a fault has made the sandbox forget where this client had got to. */
  readonly lostChannels: Set<string>
  /** The secret that resumes it (CD2b). */
  key = newKey(this.id)
  caller: Caller
  receipts: Receipts
  /** Where each attachment of its last socket had got to, by the name that the client knows it by. */
  bookmarks = new Map<string, Bookmark>()
  /** Undefined while it has no socket. */
  session: Session | undefined
  readonly #presentOn = new Set<Channel>()
  #presenceTimer: NodeJS.Timeout | undefined

  constructor(caller: Caller, lostChannels: Iterable<string> = []) {
    const { maxConnectionRate, maxReceiptSerials } = caller.app.limits
    this.caller = caller
    this.lostChannels = new Set(lostChannels)
    this.rate = new RateLimit(maxConnectionRate, 'connectionRateExceeded')
    this.receipts = new Receipts(maxReceiptSerials)
  }

  /** Passes to a client that has recovered it. */
  handOver(): void {
    // The predecessor may still be running, and with the old key would take the connection back (RTN16d).
    this.key = newKey(this.id)
    // A successor has nothing to send again, and may count on from an earlier msgSerial (RTN16f).
    this.receipts = new Receipts(this.caller.app.limits.maxReceiptSerials)
  }

  notePresence(channel: Channel): void {
    if (channel.members.has(this.id)) this.#presentOn.add(channel)
    else this.#presentOn.delete(channel)
  }

  leavePresence(channel: Channel): void {
    if (this.#presentOn.delete(channel)) channel.evict(channel.members.of(this.id))
  }

  /** After `delay`, its members leave every channel that it has not attached again by then. */
  leavePresenceAfter(delay: number): void {
    clearTimeout(this.#presenceTimer)
    this.#presenceTimer = setTimeout(() => {
      for (const channel of this.#presentOn) {
        if (!this.session?.attachments.to(channel.name).length) this.leavePresence(channel)
      }
    }, delay)
  }

  end(): void {
    this.session = undefined
    clearTimeout(this.#presenceTimer)
    for (const channel of this.#presentOn) this.leavePresence(channel)
  }
}
