import { describe, expect, it } from 'vitest'
import { frameActionName } from '../../shared/protocol.ts'
import { bench } from '../../testing/bench.ts'
import { newCipherKey } from '../../testing/peers.ts'
import { Connection } from './connection.ts'

// The tap leans on the SDK's internals. If an upgrade moves them, these fail.
describe.each(['json', 'msgpack'])('over %s', (format) => {
  async function watched() {
    const sandbox = await bench.sandbox()
    const seen = { frames: [], items: [] }
    const connection = new Connection(
      { ...sandbox, apiKey: sandbox.key, format },
      {
        frame(body, items) {
          seen.frames.push(body)
          seen.items.push(...items)
        },
        state() {},
      },
    )
    bench.later(() => connection.close())
    connection.client.connect()
    await connection.attach('orders')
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
