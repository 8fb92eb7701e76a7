import { once } from 'node:events'
import { createServer } from 'node:http'
import { resolve } from 'node:path'
import { expect, test } from './support/test.ts'

/** A server of the test's own, which the page must never reach. */
async function bystander(bench) {
  const requests: string[] = []
  const server = createServer((request, response) => response.end(String(requests.push(request.url))))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  bench.later(() => server.close())
  return { url: `http://127.0.0.1:${server.address().port}/`, requests }
}

test(
  'the page runs no injected script and reaches no other server',
  { tag: '@provokes' },
  async ({ bench, launch }) => {
    const { url, requests } = await bystander(bench)
    const { page } = await launch()
    const outcome = await page.evaluate(async (target) => {
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }))
      const fetched = await fetch(target, { mode: 'no-cors' }).then(
        () => true,
        () => false,
      )
      return { injected: 'injected' in window, fetched, node: 'require' in window || 'process' in window }
    }, url)
    expect(outcome).toEqual({ injected: false, fetched: false, node: false })
    expect(requests).toEqual([])
  },
)

test.describe('the desktop', () => {
  test.skip(({ host }) => host !== 'desktop')

  test(
    'is sandboxed, on its own protocol, and denies windows, navigation and permissions',
    { tag: '@provokes' },
    async ({ bench, launch }) => {
      const { url, requests } = await bystander(bench)
      const { page, electron } = await launch()
      expect(
        await electron.evaluate(({ BrowserWindow }) =>
          BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
        ),
      ).toMatchObject({
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
      })
      expect(await page.evaluate(() => Object.keys(window.channelscope))).toEqual([
        'request',
        'openDropped',
        'subscribe',
      ])
      expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied')
      expect(await page.evaluate((target) => window.open(target), url)).toBeNull()
      expect(await page.evaluate(() => window.channelscope.request('keys.remove', { id: 7 }))).toMatchObject({
        error: { code: 'invalid' },
      })

      const prevented = await electron.evaluate(({ BrowserWindow }, target) => {
        const { webContents } = BrowserWindow.getAllWindows()[0]
        void webContents.executeJavaScript(`location.href = ${JSON.stringify(target)}`)
        return new Promise((done) =>
          webContents.once('will-navigate', (event) => done([event.defaultPrevented, webContents.getURL()])),
        )
      }, url)
      expect(prevented).toEqual([true, 'channelscope://console/'])
      expect(requests).toEqual([])
    },
  )

  test('answers no window but its own', async ({ launch }) => {
    const { electron } = await launch()
    const outcome = await electron.evaluate(async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } })
      await other.loadURL('channelscope://console/')
      return other.webContents.executeJavaScript(`window.channelscope.request('keys.list', {})`)
    }, resolve('out/preload/index.cjs'))
    expect(outcome).toMatchObject({ ok: false, error: { message: 'Only the console may make requests.' } })
  })
})
