import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createWriteStream } from 'node:fs'
import { CipherKey } from '../src/core/codec/cipher-key.ts'

export const KEY = createHash('sha256').update('channelscope bench').digest()
const key = new CipherKey('bench', KEY)

/** One message in this many holds the word that a search looks for. */
export const NEEDLE = { word: 'chargeback', every: 997 }

export interface Message {
  name: string
  clientId: string
  encoding: string
  data: Buffer
}

/** About 200 bytes of JSON under AES-256-CBC. */
export function messageAt(index: number): Message {
  const order = {
    orderId: `ord-${1_000_000 + index}`,
    status: index % NEEDLE.every === 0 ? NEEDLE.word : 'paid',
    total: (index % 9000) / 100 + 5,
    currency: 'EUR',
    items: [{ sku: `SKU-${index % 500}`, quantity: 1 + (index % 3) }],
    shipTo: { city: 'Rotterdam', country: 'NL' },
    note: 'Leave it at the door.',
  }
  return {
    name: 'order.updated',
    clientId: 'checkout',
    encoding: 'json/utf-8/cipher+aes-256-cbc',
    data: key.encrypt(Buffer.from(JSON.stringify(order))),
  }
}

export const asJson = (message: Message): object => ({
  ...message,
  encoding: `${message.encoding}/base64`,
  data: message.data.toString('base64'),
})

export async function writeJsonLines(path: string, count: number): Promise<void> {
  const file = createWriteStream(path)
  for (let index = 0; index < count; index++) {
    const envelope = {
      id: `conn:${index}:0`,
      connectionId: 'conn',
      timestamp: 1_790_000_000_000 + index,
      channel: 'orders',
    }
    if (!file.write(`${JSON.stringify({ ...envelope, ...asJson(messageAt(index)) })}\n`)) await once(file, 'drain')
  }
  await once(file.end(), 'close')
}
