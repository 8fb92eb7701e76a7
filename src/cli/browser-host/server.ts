import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { rendererFile } from '../../main/api/renderer-files.ts'
import type { Bridge } from '../../shared/api.ts'
import { MAX_REQUEST_BYTES } from '../../shared/limits.ts'
import { isToken, localUrl, newToken } from './access.ts'
import { connectSocket } from './socket.ts'

export interface BrowserHost {
  url: string
  /** A URL that works once. A browser is started with this, since other users can read its arguments. */
  oneTimeUrl(): string
  close(): Promise<void>
}

function refuse(response: ServerResponse): void {
  response.writeHead(403, { 'Content-Type': 'text/plain; charset=utf-8' })
  response.end('Open the whole URL that Channelscope printed, with its token.\n')
}

/** Serves the console in `folder`, and the API, on 127.0.0.1. */
export async function startBrowserHost(api: Bridge, folder: string, port: number): Promise<BrowserHost> {
  const token = newToken()
  let oneTimeToken: string | undefined

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = localUrl(request)
    if (!url || (request.method !== 'GET' && request.method !== 'HEAD')) return refuse(response)
    if (isToken(url.searchParams.get('once'), oneTimeToken)) {
      oneTimeToken = undefined
      return void response.writeHead(302, { Location: `/?token=${token}`, 'Cache-Control': 'no-store' }).end()
    }
    // Scripts and styles are the same for everyone and hold no data, so only they come without the token.
    if (!url.pathname.startsWith('/assets/') && !isToken(url.searchParams.get('token'), token)) return refuse(response)
    const { status, headers, body } = await rendererFile(folder, url.pathname, `ws://${url.host}`)
    response.writeHead(status, headers).end(body)
  }

  const server = createServer((request, response) => void respond(request, response))
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES })
  server.on('upgrade', (request, connection, head) => {
    const url = localUrl(request)
    if (url?.pathname === '/api' && request.headers.origin && isToken(url.searchParams.get('token'), token)) {
      return sockets.handleUpgrade(request, connection, head, (socket) => connectSocket(socket, api))
    }
    connection.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
  })

  await once(server.listen(port, '127.0.0.1'), 'listening')
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    url: `${origin}/?token=${token}`,
    oneTimeUrl: () => `${origin}/?once=${(oneTimeToken = newToken())}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate()
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}
