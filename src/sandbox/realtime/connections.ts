import type { Caller } from '../auth/caller.ts'
import { errorInfo, type ErrorInfo } from '../errors.ts'
import { ExpiringMap } from '../expiring-map.ts'
import type { Limits } from '../limits.ts'
import { Connection, CONNECTION_KEY } from './connection.ts'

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
  /** The channels of each connection that was forgotten on purpose, by its key. */
  readonly #forgotten: ExpiringMap<string[]>

  constructor(limits: Limits) {
    this.#limits = limits
    this.#forgotten = new ExpiringMap(limits.messageTtl)
  }

  all(): Connection[] {
    return [...this.#byKey.values()]
  }

  find(key: string): Connection | undefined {
    this.sweep()
    return this.#byKey.get(key)
  }

  open(caller: Caller, { resume, recover }: Continuation): Opened {
    const key = resume ?? recover
    if (key === undefined) return { connection: this.#create(caller) }

    const connection = this.find(key)
    if (connection?.caller.app !== caller.app || connection.caller.clientId !== caller.clientId) {
      return { connection: this.#create(caller, this.#forgotten.get(key)), error: explainFailedResume(key, connection) }
    }
    // The client may notice that a socket is dead before the server does.
    connection.session?.drop()
    connection.caller = caller
    this.#droppedAt.delete(connection)
    if (resume === undefined) {
      this.#byKey.delete(key)
      connection.handOver()
      this.#byKey.set(connection.key, connection)
    }
    return { connection }
  }

  /** Keeps a connection that has lost its socket for a while, and its members for `remainPresentFor`. */
  suspend(connection: Connection, remainPresentFor: number): void {
    connection.session = undefined
    connection.leavePresenceAfter(Math.min(remainPresentFor, this.#limits.connectionStateTtl))
    this.#droppedAt.set(connection, Date.now())
  }

  end(connection: Connection): void {
    if (this.#byKey.delete(connection.key)) connection.caller.app.countConnection(-1)
    this.#droppedAt.delete(connection)
    connection.end()
    announce(connection, 'connection.closed', { duration: Date.now() - connection.openedAt })
  }

  /** Ends a connection, and denies its successor the continuity of its channels too. */
  forget(connection: Connection): void {
    connection.session?.drop()
    this.#forgotten.set(connection.key, [...connection.bookmarks.keys(), ...connection.lostChannels])
    this.end(connection)
  }

  sweep(): void {
    const { connectionStateTtl, maxConnections } = this.#limits
    for (const [connection, droppedAt] of this.#droppedAt) {
      if (Date.now() - droppedAt < connectionStateTtl && this.#droppedAt.size <= maxConnections) return
      this.end(connection)
    }
  }

  #create(caller: Caller, lostChannels?: string[]): Connection {
    this.sweep()
    const connection = new Connection(caller, lostChannels)
    this.#byKey.set(connection.key, connection)
    caller.app.countConnection(1)
    announce(connection, 'connection.opened')
    return connection
  }
}

function announce({ id, caller }: Connection, event: string, details: object = {}): void {
  caller.app.announce('[meta]connection.lifecycle', event, { connectionId: id, clientId: caller.clientId, ...details })
}

function explainFailedResume(key: string, found: Connection | undefined): ErrorInfo {
  if (found) return errorInfo('incompatibleResume', 'Unable to resume a connection of another app or clientId')
  if (CONNECTION_KEY.test(key)) return errorInfo('connectionExpired', 'Unable to resume; the connection has ended')
  return errorInfo('invalidConnectionKey', 'Unable to resume; the connection key is malformed')
}
