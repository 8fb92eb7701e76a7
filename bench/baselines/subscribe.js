// The bare SDK, decrypting and storing nothing. JavaScript, since it runs on Node 20 too.
import Ably from 'ably'

const [options = '', count] = process.argv.slice(2)
const client = new Ably.Realtime({ ...JSON.parse(options), key: process.env.ABLY_API_KEY })
const key = Buffer.from(process.env.CHANNELSCOPE_CIPHER_KEY ?? '', 'base64')
let left = Number(count)
await client.channels.get('orders', { cipher: { key } }).subscribe(({ data }) => {
  if (!data.orderId) throw new Error('A message was not decrypted')
  if (--left === 0) process.exit()
})
