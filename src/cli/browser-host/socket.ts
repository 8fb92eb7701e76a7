import type { WebSocket } from 'ws'
import { z } from 'zod'
import { bridgeForPage } from '../../main/api/page-bridge.ts'
import type { Bridge } from '../../shared/api.ts'

const POLICY_VIOLATION = 1008

const callSchema = z.object({ call: z.int(), method: z.string(), input: z.unknown() })

function parseCall(text: string): z.infer<typeof callSchema> | undefined {
  try {
    return callSchema.parse(JSON.parse(text))
  } catch {
    return undefined
  }
}

/** Carries one page's requests and the console's events. */
export function connectSocket(socket: WebSocket, api: Bridge): void {
  const page = bridgeForPage(api)
  const unsubscribe = page.subscribe((event) => socket.send(JSON.stringify({ event })))
  socket.on('close', unsubscribe)
  socket.on('error', () => socket.terminate())
  socket.on('message', async (data) => {
    const request = parseCall(String(data))
    if (!request) return socket.close(POLICY_VIOLATION, 'Not a request')
    socket.send(JSON.stringify({ call: request.call, outcome: await page.request(request.method, request.input) }))
  })
}
