// What an operator would write without Channelscope. JavaScript, since it runs on Node 20 too.
import { readFileSync } from 'node:fs'
import Ably from 'ably'

const BATCH = 1000
const lines = readFileSync(process.argv[2] ?? '', 'utf8')
  .trimEnd()
  .split('\n')
const options = { cipher: { key: Buffer.from(process.env.CHANNELSCOPE_CIPHER_KEY ?? '', 'base64') } }
for (let start = 0; start < lines.length; start += BATCH) {
  const encoded = lines.slice(start, start + BATCH).map((line) => JSON.parse(line))
  const messages = await Ably.Realtime.Message.fromEncodedArray(encoded, options)
  if (messages.some(({ data }) => !data.orderId)) throw new Error('A message was not decrypted')
  process.stdout.write(`${messages.map((message) => JSON.stringify(message)).join('\n')}\n`)
}
