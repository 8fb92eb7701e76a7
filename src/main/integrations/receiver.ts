import { once } from 'node:events'
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Item } from '../../core/codec/item.ts'
import { isSignedBy, itemsOfDelivery } from '../../core/integrations/delivery.ts'
import { messageOf } from '../../shared/errors.ts'
import { formatBytes } from '../../shared/text.ts'
import { MAX_DELIVERY_BYTES, type Signature } from '../../shared/webhooks.ts'
import { portProblem } from './listening.ts'

/** With the size limit, this bounds the memory that senders can take. */
const MAX_CONNECTIONS = 32
const TOO_LARGE = `The body is larger than ${formatBytes(MAX_DELIVERY_BYTES)}.`

export interface ReceiverSetup {
  port: number
  /** The API keys that `X-Ably-Key` may mean. */
  keysFor(keyName: string | undefined): Promise<string[]>
  /** Resolves once they are stored. */
  store(items: Item[], signature: Signature): Promise<void>
  refused(reason: string): void
}

export interface Receiver {
  url: string
  /** Lets deliveries that are being stored finish. */
  close(): Promise<void>
}

async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = []
  let size = 0
  // Read to its end, unkept: leaving the loop would destroy the socket, and the refusal with it.
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= MAX_DELIVERY_BYTES) chunks.push(chunk)
  return size > MAX_DELIVERY_BYTES ? undefined : Buffer.concat(chunks)
}

async function checkSignature(
  headers: Map<string, string>,
  body: Buffer,
  { keysFor }: ReceiverSetup,
): Promise<Signature> {
  const signature = headers.get('x-ably-signature')
  if (signature === undefined) return 'unsigned'
  // A locked keychain must not cost the delivery.
  const keys = await keysFor(headers.get('x-ably-key')).catch(() => [])
  return keys.length === 0 ? 'unchecked' : keys.some((key) => isSignedBy(key, body, signature)) ? 'valid' : 'invalid'
}

async function answer(
  request: IncomingMessage,
  setup: ReceiverSetup,
  storing: Set<Promise<void>>,
): Promise<[status: number, text: string]> {
  if (request.method !== 'POST') return [405, 'Webhooks are posted here.']
  // Any web page can post to this machine, and a browser says when one does.
  if (request.headers.origin !== undefined) return [403, 'A web page may not post here.']
  const body = await readBody(request)
  if (!body) return [413, TOO_LARGE]
  const headers = new Map(
    Object.entries(request.headers).map(([name, value]) => [name, Buffer.from(String(value), 'latin1').toString()]),
  )
  let items: Item[]
  try {
    items = itemsOfDelivery(headers, body)
  } catch (error) {
    return [400, messageOf(error)]
  }
  const signature = await checkSignature(headers, body, setup)
  const stored = setup.store(
    items.map((item) => ({ ...item, origin: `webhook-${signature}` })),
    signature,
  )
  storing.add(stored)
  await stored.finally(() => storing.delete(stored))
  return [200, 'Stored.']
}

/** Takes Ably's webhooks on loopback. It answers 200 only once a delivery is stored, so that Ably sends any other again. */
export async function startReceiver(setup: ReceiverSetup): Promise<Receiver> {
  const storing = new Set<Promise<void>>()
  const server = createServer({ requestTimeout: 30_000 }, (request, response) => {
    void answer(request, setup, storing)
      .catch((error: unknown) => [503, `It could not be stored. ${messageOf(error)}`] as const)
      .then(([status, text]) => {
        if (status !== 200 && status !== 405) setup.refused(text)
        // The sender is not told our paths.
        response
          .writeHead(status, { 'content-type': 'text/plain; charset=utf-8' })
          .end(status === 503 ? 'Not stored.\n' : `${text}\n`)
      })
  })
  server.maxConnections = MAX_CONNECTIONS
  await once(server.listen(setup.port, '127.0.0.1'), 'listening').catch(portProblem(setup.port))
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close()
      await Promise.allSettled(storing)
      await new Promise((resolve) => setImmediate(resolve))
      server.closeAllConnections()
    },
  }
}
