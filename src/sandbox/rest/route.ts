import type { WireFormat } from '../../shared/protocol.ts'
import type { Caller } from '../app/caller.ts'

export interface RestRequest {
  params: Record<string, string>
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
  method: 'GET' | 'POST'
  /** Its groups are decoded and passed to `handle`. */
  path: RegExp
  handle(request: RestRequest, ...segments: string[]): Reply | Promise<Reply>
}
