import { tokenExpired } from '../auth/token.ts'
import { errorInfo } from '../errors.ts'
import type { Connections } from './connections.ts'

/** Ways to make things go wrong. A `clientId` limits a fault to that client's connections; without it, all suffer. */
export interface Faults {
  /** Cuts sockets without a word, as a failing network would. The clients resume. */
  dropSockets(clientId?: string): void
  /** Cuts sockets and forgets their connections: the resume fails, and what was missed is only in history. */
  refuseResume(clientId?: string): void
  /** Cuts sockets, and every new one until `comeBack`. REST carries on. */
  goDark(clientId?: string): void
  comeBack(): void
  /** Disconnects clients that use a token, with 40142. */
  expireTokens(clientId?: string): void
  /** Asks clients that use a token for a new one. */
  requestReauth(clientId?: string): void
  failChannel(channel: string, clientId?: string): void
  /** Detaches a channel unasked. The clients attach again, and miss nothing. */
  detachChannel(channel: string, clientId?: string): void
  /** Skips the next message for subscribers to deltas, so that the one after names a base that they lack. */
  breakDelta(channel: string, clientId?: string): void
}

/** Whose new sockets are being refused. */
export class Outage {
  /** Holds undefined for everyone. */
  readonly #clientIds = new Set<string | undefined>()

  begin(clientId: string | undefined): void {
    this.#clientIds.add(clientId)
  }

  end(): void {
    this.#clientIds.clear()
  }

  affects(clientId: string | undefined): boolean {
    return this.#clientIds.has(undefined) || this.#clientIds.has(clientId)
  }
}

export function createFaults(connections: Connections, outage: Outage): Faults {
  const connectionsOf = (clientId?: string) =>
    connections.all().filter(({ caller }) => clientId === undefined || caller.clientId === clientId)
  const sessionsOf = (clientId?: string) => connectionsOf(clientId).flatMap(({ session }) => session ?? [])
  const tokenSessionsOf = (clientId?: string) =>
    connectionsOf(clientId).flatMap(({ caller, session }) => (caller.token && session) ?? [])
  const attachmentsOf = (channel: string, clientId?: string) =>
    sessionsOf(clientId).flatMap(({ attachments }) =>
      attachments.to(channel).map((attachment) => ({ attachments, attachment, name: attachment.address.text })),
    )
  const dropSockets = (clientId?: string) => sessionsOf(clientId).forEach((session) => session.drop())

  return {
    dropSockets,
    refuseResume: (clientId) => connectionsOf(clientId).forEach((connection) => connections.forget(connection)),
    goDark(clientId) {
      outage.begin(clientId)
      dropSockets(clientId)
    },
    comeBack: () => outage.end(),
    expireTokens: (clientId) => tokenSessionsOf(clientId).forEach((session) => session.disconnect(tokenExpired().info)),
    requestReauth: (clientId) => tokenSessionsOf(clientId).forEach((session) => session.requestReauth()),
    failChannel(channel, clientId) {
      const error = errorInfo('channelFault', 'The sandbox was told to fail this channel')
      for (const { attachments, name } of attachmentsOf(channel, clientId)) attachments.fail(name, error)
    },
    detachChannel(channel, clientId) {
      const error = errorInfo('channelFault', 'The sandbox was told to detach this channel')
      for (const { attachments, name } of attachmentsOf(channel, clientId)) attachments.detach(name, error)
    },
    breakDelta: (channel, clientId) =>
      attachmentsOf(channel, clientId).forEach(({ attachment }) => attachment.breakDelta()),
  }
}
