import { expect, it } from 'vitest'
import { acrossChannels } from './across-channels.ts'

const gathered = (...keys) =>
  acrossChannels(
    keys.map((key) => {
      const [code, channel, severity = 'error'] = key.split(' ')
      return { key, code, channel, severity }
    }),
  ).map((alike) => alike.map(({ key }) => key))

it('gathers a rule that fires on three channels or more, where it first stood', () => {
  expect(gathered('gap a', 'iv a', 'gap b', 'iv b', 'gap c')).toEqual([['gap a', 'gap b', 'gap c'], ['iv a'], ['iv b']])
})

it('keeps apart a second finding on a channel, one on no channel, and another severity', () => {
  expect(gathered('gap', 'gap a', 'gap a', 'gap b', 'gap c', 'gap d warning')).toEqual([
    ['gap'],
    ['gap a', 'gap b', 'gap c'],
    ['gap a'],
    ['gap d warning'],
  ])
})
