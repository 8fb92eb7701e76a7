import { Action } from '../../shared/protocol.ts'
import type { Apps } from '../app/apps.ts'
import { authenticate } from '../auth/authenticate.ts'
import { identityOf } from '../auth/caller.ts'
import { errorInfo, isTokenError, Refusal, toErrorInfo, type ErrorInfo } from '../errors.ts'
import { parseFrame, type ClientFrame, type PublishFrame, type ServerFrame } from '../wire/frame.ts'
import { Attachments } from './attachments.ts'
import type { Connection } from './connection.ts'
import type { Connections } from './connections.ts'
import { perform } from './perform.ts'
import type { Receipt } from './receipts.ts'
import { watchToken, type TokenHolder } from './token-watch.ts'
import type { Receiver, Transport } from './transport.ts'

export interface SessionOptions {
  apps: Apps
  connections: Connections
  connection: Connection
  transport: Transport
  echo: boolean
  remainPresentFor: number
}

/**
 * A connection's time on one socket: it answers the client's frames. Attachments end with it, since a client that
 * resumes attaches again and says where it had got to (RTL3d).
 */
export class Session implements Receiver, TokenHolder {
  readonly attachments: Attachments
  readonly #options: SessionOptions
  readonly #connection: Connection
  readonly #transport: Transport
  #tokenWatch: { stop(): void } | undefined

  constructor(options: SessionOptions) {
    this.#options = options
    this.#connection = options.connection
    this.#transport = options.transport
    this.attachments = new Attachments(options)
  }

  /** Greets the client. `error` says why it did not get the connection that it asked for. */
  start(error: ErrorInfo | undefined): void {
    this.#connection.session = this
    this.#transport.listen(this)
    this.#sendConnected(error)
  }

  onData(bytes: Buffer): void {
    try {
      this.#handle(parseFrame(bytes, this.#transport.format))
    } catch (thrown) {
      const error = toErrorInfo(thrown)
      // With a better token the client may yet resume (RTN15h2).
      if (isTokenError(error)) this.#suspend({ action: Action.ERROR, error })
      else this.fail(error)
    }
  }

  onClose(): void {
    if (this.#connection.session !== this) return
    this.#suspend()
    const { id, caller } = this.#connection
    caller.app.logError(errorInfo('disconnected', 'A socket was lost without being closed'), { connectionId: id })
  }

  /** Cuts the socket without a word. */
  drop(): void {
    this.#transport.drop()
    this.onClose()
  }

  /** RTN15h */
  disconnect(error?: ErrorInfo): void {
    this.#suspend({ action: Action.DISCONNECTED, error })
  }

  /** RTN15j */
  fail(error: ErrorInfo): void {
    this.#endConnection({ action: Action.ERROR, error })
  }

  /** RTN22 */
  requestReauth(): void {
    this.#transport.send({ action: Action.AUTH })
  }

  /** Takes note of when the token ends, which a revocation brings forward. */
  checkToken(): void {
    this.#tokenWatch?.stop()
    this.#tokenWatch = watchToken(this.#connection.caller, this)
  }

  #handle(frame: ClientFrame): void {
    switch (frame.action) {
      case Action.HEARTBEAT:
        return this.#transport.send({ action: Action.HEARTBEAT, id: frame.id }) // RTN13e
      case Action.ATTACH:
        return this.attachments.attach(frame)
      case Action.DETACH:
        return this.attachments.detach(frame.channel)
      case Action.MESSAGE:
      case Action.PRESENCE:
      case Action.ANNOTATION:
      case Action.OBJECT:
        return this.#acknowledge(frame)
      case Action.SYNC:
        return this.attachments.get(frame.channel)?.resync()
      case Action.AUTH:
        return this.#reauthenticate(frame.auth.accessToken)
      case Action.DISCONNECT:
        return this.disconnect()
      case Action.CLOSE:
        return this.#endConnection({ action: Action.CLOSED })
    }
  }

  /** RTC8a */
  #reauthenticate(token: string): void {
    const { app, clientId } = this.#connection.caller
    const caller = authenticate(this.#options.apps, { token, clientId })
    if (caller.app !== app) throw new Refusal('incompatibleCredentials', 'The token is for another app')
    this.#connection.caller = caller
    this.#sendConnected()
    this.attachments.reauthorize()
  }

  #sendConnected(error?: ErrorInfo): void {
    const { id, key, caller } = this.#connection
    const { maxMessageSize, maxFrameSize, maxIdleInterval, connectionStateTtl } = caller.app.limits
    const limits = { maxMessageSize, maxFrameSize, maxIdleInterval, connectionStateTtl }
    const connectionDetails = {
      clientId: identityOf(caller),
      connectionKey: key,
      serverId: 'channelscope-sandbox',
      ...limits,
    }
    this.#transport.send({ action: Action.CONNECTED, connectionId: id, connectionDetails, error })
    this.checkToken()
  }

  /** RTN7, TR4s */
  #acknowledge(frame: PublishFrame): void {
    const { msgSerial } = frame
    const receipt = this.#connection.receipts.once(msgSerial, () => this.#attempt(frame)) ?? withoutSerials(frame)
    this.#transport.send(
      'error' in receipt
        ? { action: Action.NACK, msgSerial, count: 1, error: receipt.error }
        : { action: Action.ACK, msgSerial, count: 1, res: [receipt] },
    )
  }

  #attempt(frame: PublishFrame): Receipt {
    try {
      return { serials: perform(frame, this.#connection, this.attachments) }
    } catch (thrown) {
      return { error: toErrorInfo(thrown) }
    }
  }

  #suspend(lastFrame?: ServerFrame): void {
    this.#finish(lastFrame)
    this.#options.connections.suspend(this.#connection, this.#options.remainPresentFor)
  }

  #endConnection(lastFrame: ServerFrame): void {
    this.#finish(lastFrame)
    this.#options.connections.end(this.#connection)
  }

  #finish(lastFrame: ServerFrame | undefined): void {
    this.#tokenWatch?.stop()
    this.attachments.endAll()
    if (lastFrame) this.#transport.close(lastFrame)
  }
}

/** The answer to a repeat of a publish so old that its serials are forgotten. */
function withoutSerials({ messages, annotations }: PublishFrame): { serials: null[] } {
  const items = messages ?? annotations
  return { serials: Array.isArray(items) ? items.map(() => null) : [] }
}
