import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseAppSetup } from '../app/setup.ts'
import type { Limits } from '../limits.ts'
import { setUp } from '../testing/harness.ts'
import { outcomeOf } from '../testing/refusals.ts'

const SETUP = {
  limits: { presence: { maxMembers: 1 } },
  keys: [{}, { capability: '{ "news": ["subscribe", "history"] }' }, { revocableTokens: true }],
  namespaces: [{ id: 'drafts', mutableMessages: true, pushEnabled: true }],
  channels: [{ name: 'lobby', presence: [{ clientId: 'host', data: '{"desk":1}', encoding: 'json' }] }],
}

interface Created {
  appId: string
  keys: { keyStr: string; capability: string }[]
}

async function setUpApp(limits: Partial<Limits> = {}) {
  const harness = await setUp('json', limits)
  const url = `http://127.0.0.1:${harness.sandbox.port}/apps`
  const create = (setup: object) => fetch(url, { method: 'POST', body: JSON.stringify(setup) })
  const app = (await (await create(SETUP)).json()) as Created
  const remove = (key: string) =>
    fetch(`${url}/${app.appId}`, { method: 'DELETE', headers: { authorization: `Basic ${btoa(key)}` } })
  return { ...harness, create, remove, app, key: app.keys[0]!.keyStr }
}

describe('an app made by POST /apps', () => {
  it('says where it is, and lists its keys with canonical capabilities', async () => {
    const { sandbox, app } = await setUpApp()
    expect(app).toMatchObject({ endpoint: '127.0.0.1', port: sandbox.port, tls: false, namespaces: [{ id: 'drafts' }] })
    expect(app.keys.map(({ capability }) => capability)).toEqual([
      '{"*":["*"]}',
      '{"news":["history","subscribe"]}',
      '{"*":["*"]}',
    ])
  })

  it('has its own namespaces, members and limits, which no other app sees', async () => {
    const { realtime, rest, key } = await setUpApp()
    const { channels } = realtime({ key, clientId: 'guest' })
    const serial = (await channels.get('drafts:a').publish({})).serials[0]!
    await channels.get('drafts:a').updateMessage({ serial })
    expect(await channels.get('lobby').presence.get()).toMatchObject([{ clientId: 'host', data: { desk: 1 } }])
    await expect(channels.get('lobby').presence.enter()).rejects.toMatchObject({ code: 91003 })
    expect((await rest().channels.get('drafts:a').history()).items).toEqual([])
  })

  it('revokes only by a key with revocable tokens, which last at most an hour', async () => {
    const { rest, app, key } = await setUpApp()
    const targets = [{ type: 'clientId', value: 'a' }]
    const revocable = rest({ key: app.keys[2]!.keyStr }).auth
    await expect(rest({ key }).auth.revokeTokens(targets)).rejects.toMatchObject({ code: 40163 })
    expect((await revocable.revokeTokens(targets)).successCount).toBe(1)
    await expect(revocable.requestToken({ ttl: 3_600_001 })).rejects.toMatchObject({ code: 40003 })
  })

  it('is deleted by its own key alone, which ends its connections and makes room for another', async () => {
    const { sandbox, connected, rest, create, remove, key } = await setUpApp({ maxApps: 2 })
    const failure = (await connected({ key })).connection.once('failed')
    expect([(await create({})).status, (await remove(sandbox.key)).status]).toEqual([403, 401])
    expect([(await remove(key)).status, (await create({})).status]).toEqual([204, 201])
    expect((await failure).reason?.code).toBe(40400)
    await expect(rest({ key }).channels.get('a').history()).rejects.toMatchObject({ code: 40101 })
  })

  it('meets any body with a setup or a refusal', () => {
    const entry = fc.dictionary(fc.constantFrom('id', 'name', 'capability', 'presence'), fc.jsonValue({ maxDepth: 1 }))
    const body = fc.dictionary(
      fc.constantFrom('keys', 'namespaces', 'channels', 'limits'),
      fc.array(entry, { maxLength: 2 }),
    )
    fc.assert(
      fc.property(body, (fields) => {
        expect(outcomeOf(() => parseAppSetup(fields))).toBeOneOf(['accepted', 40001, 40010])
      }),
    )
  })
})
