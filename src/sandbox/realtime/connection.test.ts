import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import { Action } from '../../shared/protocol.ts'
import { FORMATS, setUp } from '../testing/harness.ts'
import { mintJwt } from '../testing/jwt.ts'

describe.each(FORMATS)('a connection over %s', (format) => {
  it('opens with the key, answers a ping and closes', async () => {
    const { connected } = await setUp(format)
    const { connection } = await connected()
    expect(connection.id).toMatch(/^[\w-]+$/)
    await expect(connection.ping()).resolves.toBeTypeOf('number')

    const closed = connection.once('closed')
    connection.close()
    expect(await closed).toMatchObject({ previous: 'closing' })
  })

  it('states its limits and identity in CONNECTED', async () => {
    const { raw } = await setUp(format)
    expect((await raw()).greeting.connectionDetails).toMatchObject({
      clientId: '*',
      maxMessageSize: 65_536,
      maxFrameSize: 524_288,
      maxIdleInterval: 15_000,
      connectionStateTtl: 120_000,
    })
    expect((await raw({ clientId: 'till-3' })).greeting.connectionDetails).toMatchObject({ clientId: 'till-3' })
  })

  it.each([
    ['a wrong secret', (key: string) => ({ key: `${key}x` }), 40101],
    ['an unknown app', () => ({ key: 'no.such:secret-of-nobody' }), 40101],
    ['a malformed key', () => ({ key: 'undotted:secret-of-nobody' }), 40005],
    ['a JWT of an unknown key', () => ({ key: undefined, token: mintJwt('no.such:secret-of-nobody') }), 40400],
  ])('fails on %s, without quoting it', async (_, credentials, code) => {
    const { sandbox, realtime } = await setUp(format)
    const { reason } = await realtime(credentials(sandbox.key)).connection.once('failed')
    expect(reason?.code).toBe(code)
    expect(reason?.message).not.toContain('secret-of-nobody')
    expect(reason?.message).not.toContain(sandbox.key.split(':')[1])
  })

  it('refuses the wildcard as a clientId', async () => {
    const { raw } = await setUp(format)
    const client = await raw({ clientId: '*' })
    expect(client.greeting).toMatchObject({ action: Action.ERROR, error: { code: 40012 } })
    expect(await client.closed).toBe(1000)
  })

  it('is kept alive by HEARTBEAT frames if it asks for them, and by pings if not', async () => {
    const { raw } = await setUp(format, { maxIdleInterval: 5 })
    const asking = await raw({ heartbeats: 'true' })
    expect(await asking.frames.take(2)).toEqual([{ action: Action.HEARTBEAT }, { action: Action.HEARTBEAT }])

    const other = await raw({ heartbeats: 'false' })
    await once(other.socket, 'ping')
    expect(await other.ask({ action: Action.HEARTBEAT, id: 'p1' })).toEqual({ action: Action.HEARTBEAT, id: 'p1' })
  })

  it('is gone for good after CLOSE', async () => {
    const { raw } = await setUp(format)
    const client = await raw()
    expect(await client.ask({ action: Action.CLOSE })).toEqual({ action: Action.CLOSED })
    await client.closed
    expect((await raw({ resume: client.connectionKey })).greeting.error?.code).toBe(80008)
  })

  it('can be resumed after DISCONNECT', async () => {
    const { raw } = await setUp(format)
    const client = await raw()
    expect(await client.ask({ action: Action.DISCONNECT })).toEqual({ action: Action.DISCONNECTED })
    await client.closed
    expect((await raw({ resume: client.connectionKey })).greeting).toEqual(client.greeting)
  })

  it.each([
    ['is not a map', [Action.HEARTBEAT]],
    ['has no action', { channel: 'orders' }],
    ['has an action that only servers send', { action: Action.ATTACHED, channel: 'orders' }],
    ['attaches to no channel', { action: Action.ATTACH }],
    ['publishes without a msgSerial', { action: Action.MESSAGE, channel: 'orders', messages: [{}] }],
    ['does not parse', Buffer.from([0xc1, 0x7b])],
  ])('is closed, alone, by a frame that %s', async (_, frame) => {
    const { raw, connected } = await setUp(format)
    const [bystander, offender] = await Promise.all([connected(), raw()])
    if (Buffer.isBuffer(frame)) offender.socket.send(frame)
    else offender.send(frame)
    offender.send({ action: Action.MESSAGE, channel: 'orders', msgSerial: 0, messages: [{ data: 'too late' }] })

    expect(await offender.frames.next()).toMatchObject({ action: Action.ERROR, error: { code: 80013 } })
    await offender.closed
    await expect(bystander.connection.ping()).resolves.toBeTypeOf('number')
    expect((await bystander.channels.get('orders').history()).items).toEqual([])
  })

  it('is closed, alone, by a frame over the size limit', async () => {
    const { raw, connected } = await setUp(format, { maxFrameSize: 1024 })
    const [bystander, offender] = await Promise.all([connected(), raw()])
    offender.send({ action: Action.HEARTBEAT, id: 'x'.repeat(1024) })
    expect(await offender.closed).toBe(1009)
    await expect(bystander.connection.ping()).resolves.toBeTypeOf('number')
  })
})
