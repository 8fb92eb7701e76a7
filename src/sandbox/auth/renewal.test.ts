import type * as Ably from 'ably'
import { describe, expect, it } from 'vitest'
import { Action } from '../../shared/protocol.ts'
import { FORMATS, setUp, stopClock, tokensFrom, watch } from '../testing/harness.ts'
import { mintJwt } from '../testing/jwt.ts'

describe.each(FORMATS)('a new token over %s', (format) => {
  it('widens and narrows what a connection may do, without a drop', async () => {
    const { connected } = await setUp(format)
    const client = await connected({ useTokenAuth: true, defaultTokenParams: { capability: { '*': ['subscribe'] } } })
    const [kept, lost] = [client.channels.get('kept'), client.channels.get('lost')]
    const [{ inbox }] = await Promise.all([watch(kept), lost.attach()])
    const { id } = client.connection

    const [failure] = await Promise.all([lost.once('failed'), client.auth.authorize({ capability: { kept: ['*'] } })])
    await kept.publish('note', 'allowed now')
    expect(failure.reason?.code).toBe(40160)
    expect((await inbox.next()).data).toBe('allowed now')
    expect(kept.modes).toContain('publish')
    expect(client.connection.id).toBe(id)
  })

  it('cannot change who the client is', async () => {
    const { sandbox, raw } = await setUp(format)
    const client = await raw({ clientId: 'till-3' })
    const auth = { accessToken: mintJwt(sandbox.key, { 'x-ably-clientId': 'till-1' }) }
    expect(await client.ask({ action: Action.AUTH, auth })).toMatchObject({
      action: Action.ERROR,
      error: { code: 40102 },
    })
  })

  it('is asked for ahead of expiry', async () => {
    // Less than the JWT's ten minutes by a moment, with the clock stopped on a whole second.
    const clock = stopClock()
    clock.advance(1000 - (Date.now() % 1000))
    const { sandbox, raw } = await setUp(format, { reauthMargin: 599_990 })
    const client = await raw({ access_token: mintJwt(sandbox.key) })
    expect(await client.frames.next()).toEqual({ action: Action.AUTH })
  })

  it('resumes a connection whose token expired', async () => {
    stopClock()
    const { rest, realtime } = await setUp(format)
    const ttls = [20]
    const { connection } = realtime(tokensFrom(() => rest().auth.requestToken({ ttl: ttls.pop() ?? 60_000 })))
    const expiry = connection.once('disconnected')
    const id = await new Promise((resolve) => connection.once('connected', () => resolve(connection.id)))
    expect((await expiry).reason?.code).toBe(40142)
    await connection.whenState('connected')
    expect(connection.id).toBe(id)
  })
})

describe.each(FORMATS)('revocation over %s', (format) => {
  it.each([
    ['clientId', 'till-3'],
    ['revocationKey', 'tills'],
    ['channel', 'orders:*'],
  ])('by %s ends the tokens issued before it, and no others', async (type, value) => {
    const clock = stopClock()
    const { sandbox, raw, rest } = await setUp(format)
    const claims = {
      'x-ably-clientId': 'till-3',
      'x-ably-revocation-key': 'tills',
      'x-ably-capability': '{"orders:*":["*"]}',
    }
    const token = mintJwt(sandbox.key, claims)
    const [target, bystander] = await Promise.all([
      raw({ access_token: token }),
      raw({ access_token: mintJwt(sandbox.key) }),
    ])
    clock.advance(1000)

    expect(await rest().auth.revokeTokens([{ type, value }])).toMatchObject({ successCount: 1, failureCount: 0 })
    expect(await target.frames.next()).toMatchObject({ action: Action.DISCONNECTED, error: { code: 40141 } })
    expect((await raw({ access_token: token })).greeting.error?.code).toBe(40141)
    expect((await bystander.ask({ action: Action.HEARTBEAT })).action).toBe(Action.HEARTBEAT)
    clock.advance(1000)
    expect((await raw({ access_token: mintJwt(sandbox.key, claims) })).greeting.error).toBeUndefined()
  })

  it('with a margin lets a client change tokens without a drop', async () => {
    const clock = stopClock()
    const { connected, rest } = await setUp(format)
    const client = await connected({ useTokenAuth: true, clientId: 'till-3' })
    clock.advance(1)
    const [change, { results }] = await Promise.all([
      new Promise<Ably.ConnectionStateChange>((resolve) => client.connection.once(resolve)),
      rest().auth.revokeTokens([{ type: 'clientId', value: 'till-3' }], { allowReauthMargin: true }),
    ])
    expect(change).toMatchObject({ previous: 'connected', current: 'connected' })
    expect(results).toMatchObject([{ issuedBefore: Date.now(), appliesAt: Date.now() + 30_000 }])
  })

  it('reports a bad target by itself, and refuses a bad request', async () => {
    const { sandbox, rest } = await setUp(format)
    const path = `/keys/${sandbox.key.split(':')[0]}/revokeTokens`
    const codeFor = async (options: Ably.ClientOptions, fields: object = {}) =>
      (await rest(options).request('post', path, 6, {}, { targets: ['clientId:a'], ...fields })).errorCode

    const { results } = await rest().auth.revokeTokens([{ type: 'colour', value: 'red' }])
    expect(results).toMatchObject([{ target: 'colour:red', error: { code: 40003 } }])
    expect(await codeFor({ useTokenAuth: true })).toBe(40162)
    expect(await codeFor({ key: sandbox.addKey({ a: ['*'] }) })).toBe(40133)
    expect(await codeFor({}, { issuedBefore: 1 })).toBe(40003)
  })
})
