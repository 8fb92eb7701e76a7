import { once } from 'node:events'
import { get } from 'node:http'
import { describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { bench } from '../../testing/bench.ts'
import { startCli, vaultEnv } from '../../testing/cli.ts'
import { startBrowserHost } from './server.ts'

async function served() {
  const api = { request: async (method) => ({ ok: true, value: method }), subscribe: () => () => {} }
  const host = await startBrowserHost(api, 'out/renderer', 0)
  bench.later(() => host.close())
  const url = new URL(host.url)
  const fetchPath = async (path: string, headers = {}) =>
    (await once(get({ host: url.hostname, port: url.port, path, headers }), 'response'))[0].resume()
  const connect = (search: string, headers: object) => new WebSocket(`ws://${url.host}/api${search}`, { headers })
  return { host, url, fetchPath, connect }
}

describe('the browser host', () => {
  it('serves the page, with a strict policy, only to its token, host and origin', async () => {
    const { url, fetchPath } = await served()
    expect(url.hostname).toBe('127.0.0.1')
    const page = await fetchPath(`/${url.search}`)
    expect([page.statusCode, page.headers['content-security-policy']]).toEqual([
      200,
      expect.stringContaining("default-src 'none'"),
    ])
    expect(page.headers['content-security-policy']).not.toContain('unsafe')
    const refused = [
      fetchPath('/'),
      fetchPath('/?token=wrong'),
      fetchPath(`/${url.search}`, { host: `rebound.example:${url.port}` }),
      fetchPath(`/${url.search}`, { origin: 'http://other.example' }),
      fetchPath('/assets/../../main/cli.cjs'),
    ]
    for (const response of await Promise.all(refused)) expect(response.statusCode).toBe(403)
    expect((await fetchPath('/assets/..%2f..%2fmain%2fcli.cjs')).statusCode).toBe(404)
  })

  it('opens its socket only to its token and origin', async () => {
    const { url, connect } = await served()
    const attempts = [
      ['', { origin: url.origin }],
      [url.search, {}],
      [url.search, { origin: 'http://127.0.0.1:1' }],
      [url.search, { origin: 'http://rebound.example', host: 'rebound.example' }],
    ]
    for (const [search, headers] of attempts)
      await expect(once(connect(search, headers), 'open')).rejects.toThrow('403')

    const socket = connect(url.search, { origin: url.origin })
    await once(socket, 'open')
    socket.send('{"call":1,"method":"app.info","input":{}}')
    expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({
      call: 1,
      outcome: { ok: true, value: 'app.info' },
    })
    socket.send('nonsense')
    expect((await once(socket, 'close'))[0]).toBe(1008)
  })

  it('gives a browser a URL that works once', async () => {
    const { host, url, fetchPath } = await served()
    const path = `/${new URL(host.oneTimeUrl()).search}`
    expect((await fetchPath(path)).headers.location).toBe(`/${url.search}`)
    expect((await fetchPath(path)).statusCode).toBe(403)
  })
})

it.runIf(process.platform === 'linux').each([
  ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
  ['Electron could not be downloaded', { DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: '/absent' }],
])('open says "%s" in one line, and serves a browser', async (reason, env) => {
  const running = startCli(bench, ['open', '--no-open'], { ...vaultEnv(bench.folder()), ...env })
  const [url] = await running.until('stdout', /^http:\S+(?=\n)/)
  expect(await (await fetch(url)).text()).toContain('<title>Channelscope</title>')
  expect(await running.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(new RegExp(`^channelscope: ${reason}.*\n$`)),
  })
})
