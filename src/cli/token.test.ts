import Ably from 'ably'
import { expect, it } from 'vitest'
import { targetOptions } from '../shared/endpoint.ts'
import { bench } from '../testing/bench.ts'
import { startCli, targetArgs, quickVaultEnv } from '../testing/cli.ts'

it('mints, inspects, checks and revokes tokens that the SDK then uses', async () => {
  const sandbox = await bench.sandbox()
  const env = quickVaultEnv(bench.folder())
  const cli = (args: string, input?: string) => startCli(bench, args.split(' '), env, input).ended
  await cli('keys add api', sandbox.key)
  await cli(`profiles add prod --key api ${targetArgs(sandbox).join(' ')}`)
  const wanted = '--client-id ada --capability {"chat:*":["publish"]}'
  const [jwt] = (await cli(`token mint --key api ${wanted} --claim chat:*=host --revocation-key team`)).records
  const [opaque] = (await cli(`token mint --profile prod --type token ${wanted}`)).records

  expect(await cli('token inspect', jwt.token)).toMatchObject({
    code: 0,
    records: [{ clientId: 'ada', signature: 'valid', expires: jwt.expires }],
  })
  expect(await cli('token check publish chat:a', jwt.token)).toMatchObject({
    code: 0,
    records: [{ allowed: true, userClaim: { value: 'host' } }],
  })
  expect(await cli('token check publish chat', jwt.token)).toMatchObject({ code: 1, records: [{ allowed: false }] })
  const asArgument = await cli(`token inspect ${jwt.token}`)
  expect([asArgument.code, asArgument.stderr.includes(jwt.token)]).toEqual([2, false])

  const publish = ({ token }, channel = 'chat:a') =>
    new Ably.Rest({ ...targetOptions(sandbox), token, logLevel: 0 }).channels
      .get(channel)
      .publish('hi', 'there')
      .then(
        () => 'published',
        (error) => error.statusCode,
      )
  expect([await publish(jwt), await publish(opaque), await publish(jwt, 'chat')]).toEqual([
    'published',
    'published',
    401,
  ])
  expect(await cli('token revoke --profile prod --revocation-key team')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('read-only'),
  })
  await cli('profiles unlock prod')
  await cli('token revoke --profile prod --revocation-key team')
  expect([await publish(jwt), await publish(opaque)]).toEqual([403, 'published'])
  expect((await cli('token revoke --profile prod --client-id ada')).records).toMatchObject([{ target: 'clientId:ada' }])
  expect(await publish(opaque)).toBe(403)
})

it('explains an error code where it prints one', async () => {
  const sandbox = await bench.sandbox()
  const { stderr } = await startCli(bench, ['history', 'other', ...targetArgs(sandbox)], {
    ...quickVaultEnv(bench.folder()),
    ABLY_API_KEY: sandbox.addKey({ chat: ['*'] }),
  }).ended
  expect(stderr).toMatch(/40160: The credential does not allow .* https:\/\/help.ably.io\/error\/40160/)
})
