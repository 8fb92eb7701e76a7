import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { chooseUserClaim, readUserClaims } from './user-claim.ts'

it('chooses the most specific claim that matches, in whatever order they come', () => {
  const bestFirst = ['chat:eu:1', 'chat:eu:*', 'chat:*:1', 'chat:*', '*:eu:1', '*', '[*]*']
  fc.assert(
    fc.property(fc.shuffledSubarray([...bestFirst, 'chat', 'chat:us:*']), (patterns) => {
      const claims = Object.fromEntries(patterns.map((pattern) => [pattern, pattern]))
      expect(chooseUserClaim(claims, 'chat:eu:1')).toBe(bestFirst.find((pattern) => patterns.includes(pattern)))
    }),
  )
})

it('reads only the text claims for channels', () => {
  const claims = { 'ably.channel.a.b': 'admin', 'ably.channel.c': 5, 'ably.limits.d': 'x', sub: 'y' }
  expect(readUserClaims(claims)).toEqual({ 'a.b': 'admin' })
})
