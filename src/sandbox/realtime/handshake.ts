import type { Duplex } from 'node:stream'
import type { WebSocket } from 'ws'
import { Action } from '../../shared/protocol.ts'
import type { Apps } from '../app/apps.ts'
import { authenticate } from '../auth/authenticate.ts'
import { parseOrRefuse, toErrorInfo } from '../errors.ts'
import type { Limits } from '../limits.ts'
import { wholeNumber } from '../wire/fields.ts'
import type { Connections } from './connections.ts'
import type { Outage } from './faults.ts'
import { Session } from './session.ts'
import { Transport } from './transport.ts'

const MIN_REMAIN_PRESENT = 1000

export interface RealtimeService {
  apps: Apps
  connections: Connections
  outage: Outage
  limits: Limits
}

/** Answers a new socket, whose URL holds the client's wishes (RTN2), with CONNECTED or an ERROR. */
export function handshake(
  { apps, connections, outage, limits }: RealtimeService,
  socket: WebSocket,
  stream: Duplex,
  params: Record<string, string>,
): void {
  const { key, clientId, resume, recover } = params
  const format = params.format === 'msgpack' ? 'msgpack' : 'json'
  const transport = new Transport(socket, stream, { format, heartbeats: params.heartbeats === 'true', limits })
  if (outage.affects(clientId)) return transport.drop()
  try {
    // RTN2e names the token's param one way, and ably-js the other.
    const caller = authenticate(apps, { key, token: params.accessToken ?? params.access_token, clientId })
    if (outage.affects(caller.clientId)) return transport.drop()

    const asked = parseOrRefuse(wholeNumber.optional(), params.remainPresentFor, 'invalidParameter', 'remainPresentFor')
    const remainPresentFor = asked === undefined ? limits.remainPresentFor : Math.max(MIN_REMAIN_PRESENT, asked)
    const { connection, error } = connections.open(caller, { resume, recover })
    new Session({ apps, connections, connection, transport, echo: params.echo !== 'false', remainPresentFor }).start(
      error,
    )
  } catch (thrown) {
    transport.close({ action: Action.ERROR, error: toErrorInfo(thrown) }) // RTN14g
  }
}
