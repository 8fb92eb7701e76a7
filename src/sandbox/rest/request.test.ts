import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { FULL_CAPABILITY } from '../../core/auth/capability.ts'
import { Apps } from '../app/apps.ts'
import { authenticate } from '../auth/authenticate.ts'
import { Refusal } from '../errors.ts'
import { DEFAULT_LIMITS } from '../limits.ts'
import { readCredentials } from './request.ts'

const base64 = (text: string) => Buffer.from(text).toString('base64')
const text = fc.string({ unit: 'grapheme', minLength: 1 })

it('reads back any key and clientId', () => {
  fc.assert(
    fc.property(text, text, (key, clientId) => {
      const headers = { authorization: `Basic ${base64(key)}`, 'x-ably-clientid': base64(clientId) }
      expect(readCredentials(headers)).toEqual({ key, clientId })
    }),
  )
})

it('finds a caller in no header but the right one', () => {
  const apps = new Apps(DEFAULT_LIMITS)
  const key = apps.create().addKey({ capability: FULL_CAPABILITY }).text
  const nearMiss = fc.tuple(fc.nat(key.length), text).map(([at, junk]) => key.slice(0, at) + junk + key.slice(at))
  const header = fc.oneof(
    text,
    nearMiss.map((wrong) => `Basic ${base64(wrong)}`),
    fc.constant(`Bearer ${base64(key)}`),
  )
  fc.assert(
    fc.property(header, (authorization) => {
      expect(() => authenticate(apps, readCredentials({ authorization }))).toThrow(Refusal)
    }),
  )
})
