import type { Duplex } from 'node:stream'
import type { WebSocket } from 'ws'
import { Action } from '../../shared/protocol.ts'
import type { Apps } from '../app/apps.ts'
import { toErrorInfo } from '../errors.ts'
import type { Limits } from '../limits.ts'
import type { ServerFrame } from '../wire/frame.ts'
import type { Connections, Opened } from './connections.ts'
import { Session } from './session.ts'
import { Transport } from './transport.ts'

export interface RealtimeService {
  apps: Apps
  connections: Connections
  limits: Limits
}

/** Answers a new socket, whose URL holds the client's wishes (RTN2), with CONNECTED or an ERROR. */
export function handshake(
  { apps, connections, limits }: RealtimeService,
  socket: WebSocket,
  stream: Duplex,
  params: Record<string, string>,
): void {
  const { key, clientId, resume, recover } = params
  const format = params.format === 'msgpack' ? 'msgpack' : 'json'
  const transport = new Transport(socket, stream, { format, heartbeats: params.heartbeats === 'true', limits })
  try {
    // RTN2e names the token's param one way, and ably-js the other.
    const caller = apps.authenticate({ key, token: params.accessToken ?? params.access_token, clientId })
    const opened = connections.open(caller, transport, { resume, recover })
    const session = new Session({
      connections,
      connection: opened.connection,
      transport,
      echo: params.echo !== 'false',
    })
    transport.listen(session)
    transport.send(connectedFrame(opened, limits))
  } catch (thrown) {
    transport.close({ action: Action.ERROR, error: toErrorInfo(thrown) }) // RTN14g
  }
}

function connectedFrame({ connection, error }: Opened, limits: Limits): ServerFrame {
  const { maxMessageSize, maxFrameSize, maxIdleInterval, connectionStateTtl } = limits
  return {
    action: Action.CONNECTED,
    connectionId: connection.id,
    connectionDetails: {
      // A key may assume any identity (CD2a).
      clientId: connection.caller.clientId ?? '*',
      connectionKey: connection.key,
      serverId: 'channelscope-sandbox',
      maxMessageSize,
      maxFrameSize,
      maxIdleInterval,
      connectionStateTtl,
    },
    error,
  }
}
