import { createHmac } from 'node:crypto'
import Ably from 'ably'
import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { targetOptions } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import { allows } from './capability.ts'
import { inspectToken } from './inspect.ts'
import { verdictOn } from './verdict.ts'

const SECRET = 'c2VjcmV0c2VjcmV0c2VjcmV0'
const KEY = `app.key:${SECRET}`
const NOW = 1_790_000_000
const inspect = (text: string, now = NOW * 1000) =>
  inspectToken(text, async (name) => (name === 'app.key' ? KEY : undefined), now)

function jwt(claims = {}, header = {}, secret = SECRET) {
  const signed = [
    { alg: 'HS256', kid: 'app.key', ...header },
    { iat: NOW, exp: NOW + 60, 'x-ably-capability': '{"chat:*":["subscribe"]}', ...claims },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.')
  return `${signed}.${createHmac('sha256', secret).update(signed).digest('base64url')}`
}

it('reads a sound JWT, however it was copied', async () => {
  const token = jwt({ 'x-ably-clientId': 'ada', 'ably.channel.chat:*': 'moderator' })
  for (const text of [
    token,
    `"${token}"\r\n`,
    `Authorization: Bearer ${btoa(token)}`,
    token.replace(/.{60}/g, '$&\n'),
    JSON.stringify({ token }),
  ])
    expect(await inspect(text)).toEqual({
      type: 'jwt',
      keyName: 'app.key',
      clientId: 'ada',
      issued: NOW * 1000,
      expires: (NOW + 60) * 1000,
      capability: { 'chat:*': ['subscribe'] },
      userClaims: { 'chat:*': 'moderator' },
      signature: 'valid',
      problems: [],
    })
})

it.each([
  ['misspelled-claim', jwt({ 'x-ably-capability': undefined, 'x-ably-capabilities': '{}' })],
  ['misspelled-claim', jwt({ 'x-ably-clientid': 'ada' })],
  ['capability-not-string', jwt({ 'x-ably-capability': { chat: ['publish'] } })],
  ['capability-invalid', jwt({ 'x-ably-capability': JSON.stringify('{"chat":["publish"]}') })],
  ['unknown-operation', jwt({ 'x-ably-capability': '{"chat":["write"]}' })],
  ['literal-wildcard', jwt({ 'x-ably-capability': '{"chat-1*":["publish"]}' })],
  ['no-kid', jwt({}, { kid: undefined })],
  ['secret-in-kid', jwt({}, { kid: KEY })],
  ['time-in-milliseconds', jwt({ exp: (NOW + 60) * 1000 })],
  ['expired', jwt({ exp: NOW - 1 })],
  ['life-too-long', jwt({ exp: NOW + 90_000 })],
  ['bad-signature', jwt({}, {}, KEY)],
])('catches the slip %s', async (code, token) => {
  const inspection = await inspect(token)
  expect(inspection.problems.map((problem) => problem.code)).toEqual([code])
  expect(JSON.stringify(inspection)).not.toContain(SECRET)
})

it("checks the SDK's token request, and reads token details", async () => {
  const rest = new Ably.Rest({ ...targetOptions({ endpoint: '127.0.0.1', port: 1, tls: false }), key: KEY })
  const request = await rest.auth.createTokenRequest({
    clientId: 'ada',
    ttl: 60_000,
    capability: { chat: ['publish'] },
  })
  expect(await inspect(JSON.stringify(request), Date.now())).toMatchObject({
    type: 'token-request',
    signature: 'valid',
    problems: [],
    capability: { chat: ['publish'] },
  })
  expect(await inspect(JSON.stringify({ ...request, clientId: 'eve' }), Date.now())).toMatchObject({
    signature: 'invalid',
  })
  expect(await inspect(JSON.stringify({ token: 'app.opaque', expires: 5, capability: '{"*":["*"]}' }))).toMatchObject({
    type: 'token-details',
    problems: [{ code: 'expired' }],
  })
})

it('says why each rule matches or misses, and which claim applies', async () => {
  const capability = {
    'chat-1*': ['*'],
    'chat-12': ['*'],
    'chat-12:*:b': ['*'],
    'Chat-12:*': ['*'],
    '[meta]*': ['*'],
    '*': ['subscribe'],
    '*:a': ['publish'],
  }
  const inspection = await inspect(
    jwt({
      'x-ably-capability': JSON.stringify(capability),
      'ably.channel.*': 'guest',
      'ably.channel.chat-12:*': 'host',
    }),
  )
  const { allowed, rules, userClaim } = verdictOn(inspection, 'publish', 'chat-12:a')
  expect([allowed, userClaim.value]).toEqual([true, 'host'])
  expect(rules.map(({ reason }) => reason)).toEqual(
    [
      /is a literal/,
      /channel has more segments/,
      /It has more segments/,
      /case matters/,
      /only for \[meta\]/,
      /does not list publish/,
      /allows publish/,
    ].map((reason) => expect.stringMatching(reason)),
  )
})

it('gives the verdict that the sandbox enforces', () => {
  const name = fc
    .array(fc.constantFrom('a', 'b', '*', 'a*'), { minLength: 1, maxLength: 3 })
    .map((segments) => segments.join(':'))
  fc.assert(
    fc.property(fc.dictionary(name, fc.constantFrom(['publish'], ['*'], ['history'])), name, (capability, channel) => {
      expect(verdictOn({ capability, userClaims: {}, problems: [] }, 'publish', channel).allowed).toBe(
        allows(capability, 'publish', channel),
      )
    }),
  )
})

it('reads any text or refuses it in our own words', async () => {
  const fields = fc.dictionary(
    fc.constantFrom(
      'iat',
      'exp',
      'kid',
      'x-ably-capability',
      'token',
      'keyName',
      'ttl',
      'mac',
      'timestamp',
      'capability',
    ),
    fc.jsonValue({ maxDepth: 2 }),
  )
  const text = fc.oneof(
    fc.string(),
    fields.map((each) => JSON.stringify(each)),
    fc.tuple(fields, fields).map(([claims, header]) => jwt(claims, header)),
  )
  await fc.assert(
    fc.asyncProperty(text, async (given) => {
      expect(
        await inspect(given).then(
          ({ type }) => Boolean(type),
          (error) => error instanceof ScopeError,
        ),
      ).toBe(true)
    }),
  )
})
