import { Action, Flag, frameActionName } from '../../shared/protocol.ts'
import { publish } from '../app/publish.ts'
import { parseAttachRequest } from '../channel/attach-request.ts'
import { Refusal, toErrorInfo } from '../errors.ts'
import { parseFrame, type AttachFrame, type ClientFrame, type PublishFrame, type ServerFrame } from '../wire/frame.ts'
import { Attachment, type Subscriber } from './attachment.ts'
import type { Connection, Connections } from './connections.ts'
import type { Receipt } from './receipts.ts'
import type { Receiver, Transport } from './transport.ts'

export interface SessionOptions {
  connections: Connections
  connection: Connection
  transport: Transport
  echo: boolean
}

/**
 * A connection's time on one socket: it answers the client's frames. Attachments end with it, since a client that
 * resumes attaches again and says where it had got to (RTL3d).
 */
export class Session implements Receiver {
  readonly #connections: Connections
  readonly #connection: Connection
  readonly #transport: Transport
  readonly #subscriber: Subscriber
  readonly #attachments = new Map<string, Attachment>()

  constructor({ connections, connection, transport, echo }: SessionOptions) {
    this.#connections = connections
    this.#connection = connection
    this.#transport = transport
    this.#subscriber = { transport, connectionId: connection.id, echo }
  }

  onData(bytes: Buffer): void {
    try {
      this.#handle(parseFrame(bytes, this.#transport.format))
    } catch (thrown) {
      this.#endConnection({ action: Action.ERROR, error: toErrorInfo(thrown) }) // RTN15j
    }
  }

  onClose(): void {
    for (const attachment of this.#attachments.values()) attachment.end()
    this.#connections.suspend(this.#connection, this.#transport)
  }

  #handle(frame: ClientFrame): void {
    switch (frame.action) {
      case Action.HEARTBEAT:
        return this.#transport.send({ action: Action.HEARTBEAT, id: frame.id }) // RTN13e
      case Action.ATTACH:
        return this.#attach(frame)
      case Action.DETACH:
        this.#detach(frame.channel)
        return this.#transport.send({ action: Action.DETACHED, channel: frame.channel })
      case Action.MESSAGE:
      case Action.PRESENCE:
      case Action.ANNOTATION:
      case Action.OBJECT:
        return this.#acknowledge(frame)
      case Action.SYNC:
        // No ATTACHED carries HAS_PRESENCE, so there is nothing to synchronise.
        return
      case Action.AUTH:
        throw new Refusal('unauthorized', 'The sandbox takes its API key, not tokens')
      case Action.DISCONNECT:
        return this.#transport.close({ action: Action.DISCONNECTED })
      case Action.CLOSE:
        return this.#endConnection({ action: Action.CLOSED })
    }
  }

  #attach(frame: AttachFrame): void {
    try {
      const request = parseAttachRequest(frame)
      const existing = this.#attachments.get(frame.channel)
      if (existing) return existing.update(request)
      const channel = this.#connection.caller.app.openChannel(frame.channel)
      this.#attachments.set(frame.channel, new Attachment(channel, this.#subscriber, request))
    } catch (thrown) {
      this.#detach(frame.channel)
      this.#transport.send({ action: Action.ERROR, channel: frame.channel, error: toErrorInfo(thrown) }) // RTL14
    }
  }

  #detach(channel: string): void {
    this.#attachments.get(channel)?.end()
    this.#attachments.delete(channel)
  }

  /** RTN7, TR4s */
  #acknowledge(frame: PublishFrame): void {
    const { msgSerial } = frame
    const receipt = this.#connection.receipts.once(msgSerial, () => this.#publish(frame)) ?? withoutSerials(frame)
    this.#transport.send(
      'error' in receipt
        ? { action: Action.NACK, msgSerial, count: 1, error: receipt.error }
        : { action: Action.ACK, msgSerial, count: 1, res: [receipt] },
    )
  }

  #publish({ action, channel, msgSerial, messages }: PublishFrame): Receipt {
    const { id, caller } = this.#connection
    try {
      if (action !== Action.MESSAGE) {
        throw new Refusal('unsupported', `The sandbox does not support ${frameActionName(action)} frames`)
      }
      // Modes belong to an attachment; a client may publish without one (RTL6c1).
      if (this.#attachments.get(channel)?.hasMode(Flag.PUBLISH) === false) {
        throw new Refusal('modeNotRequested', 'Unable to publish; the channel was attached without the PUBLISH mode')
      }
      return { serials: publish(caller, channel, { id: `${id}:${msgSerial}`, connectionId: id }, messages) }
    } catch (thrown) {
      return { error: toErrorInfo(thrown) }
    }
  }

  #endConnection(lastFrame: ServerFrame): void {
    this.#connections.end(this.#connection)
    this.#transport.close(lastFrame)
  }
}

/** The answer to a repeat of a publish so old that its serials are forgotten. */
function withoutSerials({ messages }: PublishFrame): { serials: null[] } {
  return { serials: Array.isArray(messages) ? messages.map(() => null) : [] }
}
