import { Action, Flag } from '../../shared/protocol.ts'
import type { AttachRequest } from '../channel/attach-request.ts'
import type { Channel, Listener } from '../channel/channel.ts'
import type { Batch } from '../channel/log.ts'
import { findStartPoint, resumeFrom, type StartPoint } from '../channel/start-point.ts'
import type { Broadcast } from '../wire/codec.ts'
import type { Backlog, Transport } from './transport.ts'

export interface Subscriber {
  transport: Transport
  connectionId: string
  /** Whether the connection is sent its own messages (RTN2b). */
  echo: boolean
}

/**
 * A client's place in a channel's log. Nothing is queued for it: whether it is behind because of a rewind, a resume
 * or a full socket, it reads on from that place when there is room.
 */
export class Attachment implements Listener, Backlog {
  readonly #channel: Channel
  readonly #subscriber: Subscriber
  #request: AttachRequest
  #position = 0

  constructor(channel: Channel, subscriber: Subscriber, request: AttachRequest) {
    this.#channel = channel
    this.#subscriber = subscriber
    this.#request = request
    channel.join(this)
    this.#start(findStartPoint(channel.log, request))
    subscriber.transport.schedule(this)
  }

  hasMode(mode: number): boolean {
    return (this.#request.modes & mode) !== 0
  }

  /** Takes new modes and params (RTL16a). The request's serial is ignored, as it lags behind frames in flight. */
  update(request: AttachRequest): void {
    this.#request = request
    this.#start(resumeFrom(this.#channel.log, this.#position))
    this.#subscriber.transport.schedule(this)
  }

  end(): void {
    this.#channel.leave(this)
    this.#subscriber.transport.cancel(this)
  }

  onPublish(batch: Batch, frame: Broadcast): void {
    const { transport } = this.#subscriber
    if (batch.after === this.#position && transport.hasRoom) this.#deliver(batch, frame)
    else transport.schedule(this)
  }

  sendNext(): boolean {
    const { log } = this.#channel
    const batch = log.batchAfter(this.#position)
    if (batch) this.#deliver(batch, this.#channel.frameFor(batch))
    // The log has moved on without this client, which a fresh ATTACHED tells it (RTL12).
    else if (this.#position < log.tail) this.#start(resumeFrom(log, this.#position))
    return this.#position < log.head
  }

  #start({ position, resumed, error }: StartPoint): void {
    const { name, log } = this.#channel
    const { modes, params } = this.#request
    this.#position = this.hasMode(Flag.SUBSCRIBE) ? position : log.head
    this.#subscriber.transport.send({
      action: Action.ATTACHED,
      channel: name,
      // The place before the backlog: a client that drops now resumes from here, and so still gets it (RTL15b).
      channelSerial: log.serialAt(this.#position),
      flags: modes | (resumed ? Flag.RESUMED : 0) | (this.#position < log.head ? Flag.HAS_BACKLOG : 0),
      params: Object.keys(params).length > 0 ? params : undefined,
      error,
    })
  }

  #deliver({ origin, after, messages }: Batch, frame: Broadcast): void {
    const { transport, connectionId, echo } = this.#subscriber
    this.#position = after + messages.length
    if (this.hasMode(Flag.SUBSCRIBE) && (echo || origin.connectionId !== connectionId)) transport.send(frame)
  }
}
