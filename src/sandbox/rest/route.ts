import type { WireFormat } from '../../shared/protocol.ts'
import type { Apps } from '../app/apps.ts'
import type { Caller } from '../auth/caller.ts'
import type { Limits } from '../limits.ts'
import type { Connections } from '../realtime/connections.ts'

export interface RestService {
  apps: Apps
  connections: Connections
  limits: Limits
  /** For the Control API. */
  accessToken: string
}

export interface RestRequest {
  service: RestService
  /** Where the request arrived. */
  address: { endpoint: string | undefined; port: number | undefined }
  params: Record<string, string>
  authorization: string | undefined
  /** The format that the reply will be sent in. */
  format: WireFormat
  /** Refuses the request unless its credentials are good. */
  authenticate(): Caller
  readBody(): Promise<unknown>
}

export interface Reply {
  status: number
  /** A string is sent as plain text, and anything else in the request's format. */
  body: string | object
  headers?: Record<string, string | string[]>
}

export interface Route {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE'
  /** Its groups are decoded and passed to `handle`. */
  path: RegExp
  handle(request: RestRequest, ...segments: string[]): Reply | Promise<Reply>
}
