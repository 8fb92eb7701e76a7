import type { Caller } from '../app/caller.ts'
import { errorInfo, type ErrorInfo } from '../errors.ts'
import { randomId } from '../ids.ts'
import type { Limits } from '../limits.ts'
import { Receipts } from './receipts.ts'
import type { Transport } from './transport.ts'

const ID_LENGTH = 10
const SECRET_LENGTH = 22
const CONNECTION_KEY = new RegExp(`^[\\w-]{${ID_LENGTH}}![\\w-]{${SECRET_LENGTH}}$`)

/** The state that outlives a socket, so that a client can resume (RTN15). */
export interface Connection {
  readonly id: string
  /** The secret that resumes it (CD2b). */
  readonly key: string
  readonly caller: Caller
  receipts: Receipts
  transport: Transport | undefined
}

/** The key of a connection to take up again, by the same client (RTN15b) or by its successor (RTN16k). */
export interface Continuation {
  resume?: string | undefined
  recover?: string | undefined
}

export interface Opened {
  connection: Connection
  /** Why this is a new connection, when the client asked for an old one (RTN15c7). */
  error?: ErrorInfo
}

export class Connections {
  readonly #limits: Limits
  readonly #byKey = new Map<string, Connection>()
  /** When each connection without a socket lost it, oldest first. */
  readonly #droppedAt = new Map<Connection, number>()

  constructor(limits: Limits) {
    this.#limits = limits
  }

  open(caller: Caller, transport: Transport, { resume, recover }: Continuation): Opened {
    this.sweep()
    const key = resume ?? recover
    if (key === undefined) return { connection: this.#create(caller, transport) }

    const connection = this.#byKey.get(key)
    if (connection?.caller.app !== caller.app || connection.caller.clientId !== caller.clientId) {
      return { connection: this.#create(caller, transport), error: explainFailedResume(key, connection) }
    }
    // The client may notice that a socket is dead before the server does.
    connection.transport?.drop()
    connection.transport = transport
    this.#droppedAt.delete(connection)
    // A successor has nothing to send again, and may count on from an earlier msgSerial (RTN16f).
    if (resume === undefined) connection.receipts = new Receipts(this.#limits.maxReceiptSerials)
    return { connection }
  }

  /** Keeps a connection that lost `transport` for a while, unless it has ended or moved to another. */
  suspend(connection: Connection, transport: Transport): void {
    if (connection.transport !== transport) return
    connection.transport = undefined
    this.#droppedAt.set(connection, Date.now())
  }

  end(connection: Connection): void {
    connection.transport = undefined
    this.#byKey.delete(connection.key)
    this.#droppedAt.delete(connection)
  }

  sweep(): void {
    const { connectionStateTtl, maxConnections } = this.#limits
    for (const [connection, droppedAt] of this.#droppedAt) {
      if (Date.now() - droppedAt < connectionStateTtl && this.#droppedAt.size <= maxConnections) return
      this.end(connection)
    }
  }

  #create(caller: Caller, transport: Transport): Connection {
    const id = randomId(ID_LENGTH)
    const key = `${id}!${randomId(SECRET_LENGTH)}`
    const connection = { id, key, caller, transport, receipts: new Receipts(this.#limits.maxReceiptSerials) }
    this.#byKey.set(key, connection)
    return connection
  }
}

function explainFailedResume(key: string, found: Connection | undefined): ErrorInfo {
  if (found) return errorInfo('incompatibleResume', 'Unable to resume a connection of another app or clientId')
  if (CONNECTION_KEY.test(key)) return errorInfo('connectionExpired', 'Unable to resume; the connection has ended')
  return errorInfo('invalidConnectionKey', 'Unable to resume; the connection key is malformed')
}
