import * as fc from 'fast-check'
import { SignJWT, UnsecuredJWT } from 'jose'
import { expect, it } from 'vitest'
import { embeddedToken, isSignedWith, jwtGrantSchema, parseJwt } from './jwt.ts'

const SECRET = 'a-secret-that-only-this-test-knows'

const sign = (claims: Record<string, unknown>, header: object = {}) =>
  new SignJWT(claims).setProtectedHeader({ alg: 'HS256', kid: 'app.key', ...header }).sign(Buffer.from(SECRET))

function verifies(text: string, secret = SECRET): boolean {
  const jwt = parseJwt(text)
  return jwt !== undefined && isSignedWith(jwt, secret)
}

it('verifies what jose signs, with that secret and HS256 only', async () => {
  const text = await sign({})
  expect(verifies(text)).toBe(true)
  expect(verifies(text, `${SECRET}x`)).toBe(false)
  expect(verifies(await sign({}, { alg: 'HS512' }))).toBe(false)
  expect(verifies(new UnsecuredJWT({}).encode())).toBe(false)
})

it('verifies nothing that has been altered', async () => {
  const text = await sign({ 'x-ably-clientId': 'till-3' })
  fc.assert(
    fc.property(fc.nat(text.length - 1), fc.string({ maxLength: 2 }), (at, other) => {
      const altered = text.slice(0, at) + other + text.slice(at + 1)
      expect(verifies(altered)).toBe(altered === text)
    }),
  )
})

it("reads Ably's claims", async () => {
  const text = await sign({
    iat: 10,
    exp: 70,
    'x-ably-capability': '{"a":["publish"]}',
    'x-ably-clientId': 'till-3',
    'x-ably-revocation-key': 'tills',
    'ably.channel.*': 'staff',
  })
  expect(jwtGrantSchema.parse(parseJwt(text)!.claims)).toEqual({
    issued: 10_000,
    expires: 70_000,
    capability: { a: ['publish'] },
    clientId: 'till-3',
    revocationKey: 'tills',
    userClaims: { '*': 'staff' },
  })
})

it('finds an embedded token in the header or the claims', async () => {
  const carrier = { 'x-ably-token': 'inner' }
  const texts = await Promise.all([sign(carrier), sign({}, carrier), sign({})])
  expect(texts.map((text) => embeddedToken(parseJwt(text)!))).toEqual(['inner', 'inner', undefined])
})
