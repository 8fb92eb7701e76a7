import { isDeepStrictEqual } from 'node:util'
import { Action, Flag } from '../../shared/protocol.ts'
import type { Address } from '../channel/address.ts'
import type { AttachRequest } from '../channel/attach-request.ts'
import { batchFrame } from '../channel/batch-frame.ts'
import type { Channel, Listener } from '../channel/channel.ts'
import type { Batch } from '../channel/log.ts'
import { resumeFrom, type StartPoint } from '../channel/start-point.ts'
import { DeltaChain } from '../delta/delta-chain.ts'
import { errorInfo } from '../errors.ts'
import type { Broadcast } from '../wire/codec.ts'
import type { ServerFrame } from '../wire/frame.ts'
import { isOriginal } from '../wire/item.ts'
import type { Message } from '../wire/message.ts'
import type { Bookmark, Connection } from './connection.ts'
import { OccupancyFeed } from './occupancy-feed.ts'
import { syncFrames } from './presence-sync.ts'
import type { Backlog, Transport } from './transport.ts'
import { View } from './view.ts'

export interface Subscriber {
  transport: Transport
  connection: Connection
  /** Whether the connection is sent its own messages (RTN2b). */
  echo: boolean
}

/** What a client asked for, and the modes that it got. */
export interface Terms {
  request: AttachRequest
  modes: number
}

/**
 * A client's place in a channel's log. Nothing is queued for it: whether it is behind because of a rewind, a resume
 * or a full socket, it reads on from that place when there is room.
 */
export class Attachment implements Listener, Backlog {
  readonly address: Address
  readonly channel: Channel
  readonly #subscriber: Subscriber
  readonly #deltas = new DeltaChain()
  #terms: Terms
  #view: View
  #position = 0
  /** The position that the last ATTACHED named. */
  #startedAt = 0
  /** The position that the last frame named. */
  #sentThrough = 0
  /** Up to here the log is read as a rewind. */
  #rewindEnd = 0
  #sync: Iterator<ServerFrame, void> | undefined
  #occupancy: OccupancyFeed | undefined
  #filterHasFailed = false

  constructor(address: Address, channel: Channel, subscriber: Subscriber, terms: Terms, start: StartPoint) {
    this.address = address
    this.channel = channel
    this.#subscriber = subscriber
    this.#terms = terms
    this.#view = this.#newView()
    if (start.rewound) this.#rewindEnd = channel.log.head
    this.#start(start)
    subscriber.transport.schedule(this)
  }

  get request(): AttachRequest {
    return this.#terms.request
  }

  get modes(): number {
    return this.#terms.modes
  }

  get bookmark(): Bookmark {
    const { log } = this.channel
    return { sent: log.serialAt(this.#sentThrough), read: log.serialAt(this.#position) }
  }

  /**
   * Answers another ATTACH. With new options (RTL16a) it carries on where it is, as the request's serial lags behind
   * frames in flight. With the same ones, a client of deltas has failed to decode and dropped all since (RTL18c).
   */
  reattach(terms: Terms): void {
    const { modes, params, deltas, channelSerial } = terms.request
    const isRecovery = deltas && modes === this.request.modes && isDeepStrictEqual(params, this.request.params)
    const lastDecoded = Math.max(this.#startedAt, this.channel.log.positionOf(channelSerial ?? '') ?? 0)
    this.update(terms, isRecovery ? lastDecoded : this.#position)
  }

  update(terms: Terms, position = this.#position): void {
    this.#terms = terms
    this.#restart(position)
    this.#subscriber.transport.schedule(this)
  }

  /** RTP18 */
  resync(): void {
    if (!(this.modes & Flag.PRESENCE_SUBSCRIBE)) return
    this.#beginSync()
    this.#subscriber.transport.schedule(this)
  }

  breakDelta(): void {
    if (this.request.deltas) this.#deltas.skipNext()
  }

  end(): void {
    this.#occupancy?.stop()
    this.channel.leave(this)
    this.#subscriber.transport.cancel(this)
  }

  onPublish(batch: Batch, frame: Broadcast): void {
    const { transport } = this.#subscriber
    if (batch.after === this.#position && transport.hasRoom) this.#deliver(batch, frame)
    else transport.schedule(this)
  }

  sendNext(): boolean {
    const { log } = this.channel
    const batch = log.batchAfter(this.#position)
    if (batch) this.#deliver(batch)
    // The log has moved on without this client, which a fresh ATTACHED tells it (RTL12).
    else if (this.#position < log.tail) this.#restart(this.#position)
    // These describe the present, so they wait until the client has caught up with it.
    else return this.#sendSyncPage() || this.#sendOccupancy()
    return true
  }

  #restart(position: number): void {
    this.#view = this.#newView()
    this.#start(resumeFrom(position, this.channel.log.tail))
  }

  #start({ position, resumed, error }: StartPoint): void {
    const { channel, modes } = this
    const { params, occupancy } = this.request
    const { transport } = this.#subscriber
    this.#position = this.#startedAt = this.#sentThrough = position
    this.#deltas.restart()
    channel.join(this)

    this.#occupancy?.stop()
    this.#occupancy = occupancy && new OccupancyFeed(channel, occupancy, () => transport.schedule(this))
    this.#sync = undefined
    if (modes & Flag.PRESENCE_SUBSCRIBE && channel.members.size > 0) this.#beginSync()

    const hasBacklog = position < channel.log.head
    transport.send({
      action: Action.ATTACHED,
      channel: this.address.text,
      // The place before the backlog: a client that drops now resumes from here, and so still gets it (RTL15b).
      channelSerial: channel.log.serialAt(position),
      flags:
        modes |
        (resumed ? Flag.RESUMED : 0) |
        (hasBacklog ? Flag.HAS_BACKLOG : 0) |
        (this.#sync ? Flag.HAS_PRESENCE : 0),
      params: Object.keys(params).length > 0 ? params : undefined,
      error,
    })
  }

  #newView(): View {
    const { connection, echo } = this.#subscriber
    return new View(this.channel, {
      connectionId: connection.id,
      modes: this.modes,
      echo: echo && this.request.echo,
      fullAppends: this.request.fullAppends,
      accepts: (message) => this.#passesFilter(message),
    })
  }

  #passesFilter(message: Message): boolean {
    try {
      return this.address.filter?.(message) ?? true
    } catch (thrown) {
      const { id, caller } = this.#subscriber.connection
      const error = errorInfo('invalidParameter', `A filter failed, so a message was left out: ${String(thrown)}`)
      if (!this.#filterHasFailed) caller.app.logError(error, { connectionId: id, channel: this.address.text })
      this.#filterHasFailed = true
      return false
    }
  }

  /** `shared` is the frame that carries all of `batch` under the channel's own name. */
  #deliver(batch: Batch, shared?: Broadcast): void {
    const rewinding = batch.after < this.#rewindEnd
    const selected = rewinding && !isOriginal(batch.items[0]) ? [] : this.#view.select(batch, rewinding)
    const items = this.request.deltas ? this.#deltas.encode(selected) : selected
    // A rewind's frame takes its reader past what it leaves out, or a resume would replay that.
    this.#position = batch.after + batch.items.length
    while (this.#position < this.#rewindEnd && !isOriginal(this.channel.log.at(this.#position + 1))) this.#position++

    const isAsPublished = this.address.text === this.channel.name && batch.items.every((item, at) => item === items[at])
    if (items.length > 0) this.#send({ ...batch, items }, isAsPublished ? shared : undefined)
  }

  #send(batch: Omit<Batch, 'after'>, ready?: Broadcast): void {
    const { address, channel } = this
    this.#sentThrough = this.#position
    channel.onTraffic?.('outbound', batch.items)
    this.#subscriber.transport.send(ready ?? batchFrame(address.text, channel.log.serialAt(this.#position), batch))
  }

  #beginSync(): void {
    this.#sync = syncFrames(this.address.text, this.channel.members, this.#subscriber.transport.format)
  }

  #sendSyncPage(): boolean {
    const frame = this.#sync?.next().value
    if (frame) this.#subscriber.transport.send(frame)
    return frame !== undefined
  }

  #sendOccupancy(): boolean {
    const report = this.#occupancy?.take()
    if (!report) return false
    // The client takes every message as the base of the next delta, this one too.
    this.#deltas.restart()
    this.#send({ origin: { id: report.serial }, timestamp: report.timestamp, items: [report] })
    return true
  }
}
