import { Action, Flag } from '../../shared/protocol.ts'
import { isWritable, parseAddress, type Address } from '../channel/address.ts'
import { parseAttachRequest, type AttachRequest } from '../channel/attach-request.ts'
import type { Log } from '../channel/log.ts'
import { grantModes, type Mode } from '../channel/modes.ts'
import { afterGap, findStartPoint, type StartPoint } from '../channel/start-point.ts'
import { Refusal, toErrorInfo, type ErrorInfo } from '../errors.ts'
import type { AttachFrame } from '../wire/frame.ts'
import { Attachment, type Subscriber, type Terms } from './attachment.ts'

/** The attachments on one socket, by the names that the client knows them by. */
export class Attachments {
  readonly #subscriber: Subscriber
  readonly #byName = new Map<string, Attachment>()

  constructor(subscriber: Subscriber) {
    this.#subscriber = subscriber
  }

  get(name: string): Attachment | undefined {
    return this.#byName.get(name)
  }

  /** Those that lead to `channel`, through a filter or not. */
  to(channel: string): Attachment[] {
    return [...this.#byName.values()].filter(({ address }) => address.text === channel || address.name === channel)
  }

  attach(frame: AttachFrame): void {
    this.#orFail(frame.channel, () => {
      const address = parseAddress(frame.channel)
      const request = parseAttachRequest(frame, address)
      const modes = grantModes(this.#subscriber.connection.caller, address, request)
      const terms = { request: modes & Flag.SUBSCRIBE ? request : { ...request, rewind: undefined }, modes }
      const existing = this.#byName.get(address.text)
      if (existing) existing.reattach(terms)
      else this.#open(address, terms)
    })
  }

  /** With an `error`, the client attaches again (RTL13). */
  detach(name: string, error?: ErrorInfo): void {
    this.#subscriber.transport.send({ action: Action.DETACHED, channel: name, error })
    this.#remove(name)
  }

  /** RTL14 */
  fail(name: string, error: ErrorInfo): void {
    this.#subscriber.transport.send({ action: Action.ERROR, channel: name, error })
    this.#remove(name)
  }

  /** Brings each into line with a new capability (RTC8a1). */
  reauthorize(): void {
    const { connection } = this.#subscriber
    for (const [name, attachment] of this.#byName) {
      this.#orFail(name, () => {
        const { address, request, channel } = attachment
        const modes = grantModes(connection.caller, address, request)
        if (attachment.modes & ~modes & Flag.PRESENCE) connection.leavePresence(channel)
        if (modes !== attachment.modes) attachment.update({ request, modes })
      })
    }
  }

  /** Modes belong to an attachment; a client may publish without one (RTL6c1). */
  assertRequested(name: string, mode: Mode): void {
    const attachment = this.#byName.get(name)
    if (attachment && !(attachment.request.modes & Flag[mode])) {
      throw new Refusal('modeNotRequested', `The channel was attached without the ${mode} mode`)
    }
  }

  /** For when the socket has gone. The connection's members stay, in case it comes back. */
  endAll(): void {
    if (this.#byName.size === 0) return
    this.#subscriber.connection.bookmarks = new Map([...this.#byName].map(([name, { bookmark }]) => [name, bookmark]))
    for (const attachment of this.#byName.values()) attachment.end()
    this.#byName.clear()
  }

  #open(address: Address, terms: Terms): void {
    const { app } = this.#subscriber.connection.caller
    const { maxAttachments } = app.limits
    if (this.#byName.size >= maxAttachments) {
      throw new Refusal('channelLimitExceeded', `A connection attaches to at most ${maxAttachments} channels`)
    }
    const channel = app.openChannel(address.name)
    const start = this.#startPoint(address.text, channel.log, terms.request)
    this.#byName.set(address.text, new Attachment(address, channel, this.#subscriber, terms, start))
  }

  #startPoint(name: string, log: Log, request: AttachRequest): StartPoint {
    const { lostChannels, bookmarks, caller } = this.#subscriber.connection
    if (lostChannels.delete(name) && request.channelSerial) return afterGap(log.head)
    // A client only knows the last serial that it was sent, which behind a filter may be long expired.
    const bookmark = bookmarks.get(name)
    const channelSerial = bookmark && bookmark.sent === request.channelSerial ? bookmark.read : request.channelSerial
    return findStartPoint(log, { ...request, channelSerial }, caller.app.limits.connectionStateTtl)
  }

  #remove(name: string): void {
    const { connection } = this.#subscriber
    const attachment = this.#byName.get(name)
    this.#byName.delete(name)
    attachment?.end()
    if (attachment && isWritable(attachment.address)) connection.leavePresence(attachment.channel)
  }

  #orFail(name: string, act: () => void): void {
    try {
      act()
    } catch (thrown) {
      this.fail(name, toErrorInfo(thrown))
    }
  }
}
