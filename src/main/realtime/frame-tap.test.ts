import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, it } from 'vitest'
import { mintJwt } from '../../core/auth/mint.ts'
import { frameActionName } from '../../shared/protocol.ts'
import { bench } from '../../testing/bench.ts'
import { newCipherKey } from '../../testing/peers.ts'
import { Connection } from './connection.ts'
import { historyPages } from './rest.ts'

// The tap leans on the SDK's internals. If an upgrade moves them, these fail.
describe.each(['json', 'msgpack'])('over %s', (format) => {
  async function watched() {
    const sandbox = await bench.sandbox()
    const seen = { frames: [], items: [] }
    const connection = new Connection(
      { ...sandbox, auth: { type: 'key', secret: sandbox.key }, format },
      {
        frame(body, items) {
          seen.frames.push(body)
          seen.items.push(...items)
        },
        state() {},
        marker() {},
      },
    )
    bench.later(() => connection.close())
    connection.client.connect()
    await connection.channels.attach('orders')
    return { sandbox, connection, seen }
  }

  it('sees every frame in both directions, with ciphertext as it came and no secret', async () => {
    const { sandbox, connection, seen } = await watched()
    const connectionKey = connection.client.connection.key
    await bench
      .client(sandbox)
      .channels.get('orders', { cipher: { key: newCipherKey() } })
      .publish('paid', { total: 1 })
    await connection.client.connection.ping()
    await connection.close()

    const told = seen.frames.map(
      ({ direction, frame }) => `${direction} ${frame ? frameActionName(frame.action) : 'socket'}`,
    )
    expect(told.slice(0, 8)).toEqual([
      'out socket',
      'in CONNECTED',
      'out ATTACH',
      'in ATTACHED',
      'in MESSAGE',
      'out HEARTBEAT',
      'in HEARTBEAT',
      'out CLOSE',
    ])
    const encoding = `json/utf-8/cipher+aes-256-cbc${format === 'json' ? '/base64' : ''}`
    expect(seen.items).toMatchObject([{ channel: 'orders', wire: { name: 'paid', encoding, id: expect.any(String) } }])
    for (const secret of [sandbox.key.split(':')[1], connectionKey]) expect(JSON.stringify(seen)).not.toContain(secret)
  })

  it('leaves the SDK able to resume from the last message', async () => {
    const { sandbox, connection, seen } = await watched()
    const connectionKey = connection.client.connection.key
    const channel = bench.client(sandbox).channels.get('orders')
    await channel.publish('n', '1')
    await expect.poll(() => seen.items).toHaveLength(1)
    sandbox.faults.dropSockets()
    await channel.publish('n', '2')
    await expect.poll(() => seen.items.map(({ wire }) => wire.data)).toEqual(['1', '2'])
    expect(JSON.stringify(seen)).not.toContain(connectionKey)
  })
})

it('a REST request goes on with a new token when its own has expired, and gives up when new ones are refused too', async () => {
  const sandbox = await bench.sandbox()
  const expired = () => mintJwt(sandbox.key, { ttlSeconds: 60 }, Date.now() - 3_600_000)
  const history = async (tokens: Promise<string>[]) => {
    const server = createServer(async (_request, response) =>
      response.writeHead(200, { 'content-type': 'application/jwt' }).end(await (tokens.shift() ?? expired())),
    )
    await once(server.listen(0, '127.0.0.1'), 'listening')
    bench.later(() => server.close())
    const auth = { type: 'auth-url', url: `http://127.0.0.1:${server.address().port}/` }
    const connection = new Connection({ ...sandbox, auth, format: 'json' }, { frame() {}, state() {}, marker() {} })
    bench.later(() => connection.close())
    return Array.fromAsync(historyPages(connection, { channel: 'a', of: 'messages', direction: 'backwards', limit: 1 }))
  }
  expect(await history([expired(), mintJwt(sandbox.key, { ttlSeconds: 60 })])).toEqual([{ items: [], more: false }])
  await expect(history([])).rejects.toThrow('40142')
})
