import type * as Ably from 'ably'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { FULL_CAPABILITY } from '../../core/auth/capability.ts'
import { Apps } from '../app/apps.ts'
import { DEFAULT_LIMITS } from '../limits.ts'
import { FORMATS, setUp, stopClock, tokensFrom, watch } from '../testing/harness.ts'
import { mintJwt } from '../testing/jwt.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { parseTokenRequest } from './token-request.ts'
import { sealToken, verifyToken } from './token.ts'

const HOUR = 3_600_000

describe.each(FORMATS)('tokens over %s', (format) => {
  it('are issued for a signed request, and identify their holder', async () => {
    const { rest, connected } = await setUp(format)
    const client = await connected(tokensFrom(() => rest().auth.createTokenRequest({ clientId: 'till-3' })))
    const channel = client.channels.get('orders')
    const { inbox } = await watch(channel)
    await channel.publish({})
    expect((await inbox.next()).clientId).toBe('till-3')
    expect((await channel.history()).items).toHaveLength(1)
  })

  it('last an hour, and get what they ask that their key has, in canonical form', async () => {
    const { sandbox, rest } = await setUp(format)
    const key = sandbox.addKey({ 'orders:*': ['subscribe', 'history'], logs: ['*'] })
    const details = await rest({ key }).auth.requestToken({
      capability: { '*:eu': ['*'], logs: ['publish'], x: ['*'] },
    })
    expect(details.capability).toBe('{"logs":["publish"],"orders:eu":["history","subscribe"]}')
    expect(details.expires - details.issued).toBe(HOUR)
  })

  it.each([
    [{ timestamp: 1 }, 40104],
    [{ mac: 'forged' }, 40101],
    [{ nonce: 'short' }, 40003],
    [{ ttl: 25 * HOUR }, 40003],
    [{ ttl: -1 }, 40003],
    [{ capability: '{"orders":["fly"]}' }, 40003],
    [{ capability: '{"payments":["*"]}' }, 40160],
  ])('are not issued for %o', async (params, code) => {
    const { sandbox, rest } = await setUp(format)
    const { auth } = rest({ key: sandbox.addKey({ orders: ['*'] }) })
    await expect(auth.requestToken(params as Ably.TokenParams)).rejects.toMatchObject({ code })
  })

  it('are issued once for each request', async () => {
    const { auth } = (await setUp(format)).rest()
    const params = () => ({ timestamp: Date.now(), nonce: 'sixteen-or-more-characters' })
    stopClock()
    await auth.requestToken(params())
    await expect(auth.requestToken(params())).rejects.toMatchObject({ code: 40105 })
  })

  it('are issued for an unsigned request only to the holder of the key', async () => {
    const { sandbox, rest } = await setUp(format)
    const [keyName] = sandbox.key.split(':')
    const ask = (options: Ably.ClientOptions) =>
      rest(options).request('post', `/keys/${keyName}/requestToken`, 6, {}, { keyName, timestamp: Date.now() })
    const answers = await Promise.all([
      ask({}),
      ask({ useTokenAuth: true }),
      ask({ key: sandbox.addKey({ a: ['*'] }) }),
    ])
    expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 401, 401])
  })

  it('are taken by REST as they are or in base64, until they expire', async () => {
    const clock = stopClock()
    const { sandbox, rest } = await setUp(format)
    const { token } = await rest().auth.requestToken()
    const codeFor = async (bearer: string) => {
      const headers = { authorization: `Bearer ${bearer}` }
      return (await fetch(`http://127.0.0.1:${sandbox.port}/channels`, { headers })).headers.get('x-ably-errorcode')
    }
    expect([await codeFor(token), await codeFor(btoa(token))]).toEqual([null, null])
    clock.advance(HOUR)
    expect(await codeFor(token)).toBe('40142')
  })

  it.each([
    ['till-3', undefined, 'till-3'],
    ['till-3', 'till-3', 'till-3'],
    ['till-3', 'till-1', 40102],
    ['*', undefined, '*'],
    ['*', 'till-1', 'till-1'],
    [undefined, undefined, undefined],
    [undefined, 'till-1', 40102],
  ])('for %s, used as %s, give %s', async (issuedFor, clientId, expected) => {
    const { sandbox, raw } = await setUp(format)
    const token = mintJwt(sandbox.key, { 'x-ably-clientId': issuedFor })
    const { greeting } = await raw({ access_token: token, ...(clientId && { clientId }) })
    expect(greeting.error?.code ?? greeting.connectionDetails!.clientId).toBe(expected)
  })

  it('without a clientId cannot publish under one', async () => {
    const { sandbox, rest } = await setUp(format)
    const channel = rest(tokensFrom(() => mintJwt(sandbox.key))).channels.get('orders')
    await expect(channel.publish({ clientId: 'till-3' })).rejects.toMatchObject({ code: 40012 })
  })

  it.each([
    ['is signed with another secret', (key: string) => mintJwt(`${key}x`), 40101],
    ['names another algorithm', (key: string) => mintJwt(key, {}, { alg: 'none' }), 40101],
    ['has expired', (key: string) => mintJwt(key, { iat: 1, exp: 2 }), 40142],
    ['never expires', (key: string) => mintJwt(key, { exp: undefined }), 40144],
    ['lasts over a day', (key: string) => mintJwt(key, { exp: Date.now() / 1000 + 90_000 }), 40003],
    ['is dated far ahead', (key: string) => mintJwt(key, { iat: 9e9, exp: 9e9 + 1 }), 40003],
    ['has a capability that is not text', (key: string) => mintJwt(key, { 'x-ably-capability': {} }), 40144],
    ['is not a JWT', () => 'a.b.c', 40144],
    ['is nothing at all', () => 'nonsense', 40145],
  ])('refuse one that %s', async (_, mint, code) => {
    const { sandbox, raw } = await setUp(format)
    expect((await raw({ access_token: mint(sandbox.key) })).greeting.error?.code).toBe(code)
  })

  it("can travel inside another system's JWT", async () => {
    const { rest, connected } = await setUp(format)
    const { token } = await rest().auth.requestToken({ clientId: 'till-3' })
    const client = await connected(tokensFrom(() => mintJwt('other:secret', { 'x-ably-token': token })))
    expect(client.auth.clientId).toBe('till-3')
  })

  it('put their most specific user claim on messages and presence, where a client cannot', async () => {
    const { sandbox, realtime, rest } = await setUp(format)
    const claims = { 'x-ably-clientId': 'till-3', 'ably.channel.*': 'guest', 'ably.channel.orders:*': 'staff' }
    const { channels } = realtime(tokensFrom(() => mintJwt(sandbox.key, claims)))
    const forged = () => ({ extras: { userClaim: 'admin', headers: { a: 1 } } })
    await channels.get('orders:eu').publish(forged())
    await channels.get('logs').publish({})
    await channels.get('orders:eu').presence.enter()
    await rest().channels.get('keyed').publish(forged())

    const extrasOn = async (name: string) => (await rest().channels.get(name).history()).items[0]!.extras
    expect(await extrasOn('orders:eu')).toEqual({ userClaim: 'staff', headers: { a: 1 } })
    expect(await extrasOn('logs')).toEqual({ userClaim: 'guest' })
    expect(await extrasOn('keyed')).toEqual({ headers: { a: 1 } })
    expect((await rest().channels.get('orders:eu').presence.get()).items[0]!.extras).toEqual({ userClaim: 'staff' })
  })
})

it('no altered token verifies', () => {
  const apps = new Apps(DEFAULT_LIMITS)
  const token = { issued: 1, expires: 2, capability: FULL_CAPABILITY }
  const text = sealToken(apps.create().addKey(token), token)
  expect(verifyToken(apps, text).token).toEqual(token)
  fc.assert(
    fc.property(fc.nat(text.length), fc.string({ minLength: 1 }), (at, junk) => {
      const altered = text.slice(0, at) + junk + text.slice(at)
      expect(outcomeOf(() => verifyToken(apps, altered))).toBeOneOf([40143, 40144, 40145])
    }),
  )
})

it('any values in a token request meet a request or a refusal', () => {
  const name = fc.constantFrom('ttl', 'capability', 'clientId', 'timestamp', 'nonce', 'mac')
  fc.assert(
    fc.property(fc.dictionary(name, fc.oneof(fc.nat(), fc.jsonValue({ maxDepth: 1 }))), (fields) => {
      expect(outcomeOf(() => parseTokenRequest({ keyName: 'a.b', ...fields }))).toBeOneOf(['accepted', 40003])
    }),
  )
})
