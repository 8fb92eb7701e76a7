import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer } from 'ws'
import { parseTarget } from '../wire/target.ts'
import { handshake, type RealtimeService } from './handshake.ts'

/** Turns HTTP upgrades into realtime connections, and keeps track of their sockets. */
export class Gateway {
  readonly #service: RealtimeService
  readonly #server: WebSocketServer

  constructor(service: RealtimeService) {
    this.#service = service
    this.#server = new WebSocketServer({ noServer: true, maxPayload: service.limits.maxFrameSize })
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      // `ws` closes a socket that breaks WebSocket's rules, and would also throw if nobody listened.
      socket.on('error', () => {})
      const { path, params } = parseTarget(request.url)
      // The SDK's connectivity probe only wants to see the socket open.
      if (path === '/up') socket.close()
      else handshake(this.#service, socket, stream, params)
    })
  }

  /** Resolves once every socket has closed, and so stopped its timers. */
  close(): Promise<void> {
    for (const socket of this.#server.clients) socket.terminate()
    return new Promise((resolve) => this.#server.close(() => resolve()))
  }
}
