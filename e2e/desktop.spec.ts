import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { cleanEnv } from '../src/testing/cli.ts'
import { desktopArguments } from './support/hosts.ts'
import { expect, test } from './support/test.ts'

test.skip(({ host }) => host !== 'desktop', 'These are the habits of the desktop.')

const clickMenu = (electron, ...labels: string[]) =>
  electron.evaluate(({ Menu }, path) => {
    const item = path.reduce((holder, label) => holder?.submenu.items.find((each) => each.label === label), {
      submenu: Menu.getApplicationMenu(),
    })
    item?.click({})
    return item !== undefined
  }, labels)

test('a second launch opens its file in the first window, and the menus reach it again', async ({
  launch,
  cli,
  env,
  home,
}) => {
  const file = join(home, 'incident.channelscope')
  await cli(['import', '-', '--capture', file], '{"channel":"orders","name":"paid","data":"from the file"}')
  const { page, operator, electron } = await launch()
  await expect(page.getByRole('heading', { name: 'Channelscope' })).toBeVisible()
  const second = spawn(process.env.CHANNELSCOPE_ELECTRON, desktopArguments([file]), { env: { ...cleanEnv(), ...env } })
  expect((await once(second, 'exit'))[0]).toBe(0)
  await expect(operator.messages).toContainText(['from the file'])

  await clickMenu(electron, 'View', 'Keys')
  await expect(page.getByRole('heading', { name: 'Keys', exact: true })).toBeVisible()
  await expect.poll(() => clickMenu(electron, 'File', 'Open Recent', 'incident.channelscope')).toBe(true)
  await expect(operator.messages).toContainText(['from the file'])
})

test('it warns before quitting while recording, and comes back as it was left', async ({ launch, bench }) => {
  const sandbox = await bench.sandbox()
  const first = await launch()
  await first.operator.connect(sandbox)
  await first.operator.attach('orders')
  const asked = await first.electron.evaluate(({ BrowserWindow, dialog }) => {
    const [window] = BrowserWindow.getAllWindows()
    window.setSize(1111, 700)
    return new Promise((resolve) => {
      dialog.showMessageBox = async (_window, { message }) => (resolve(message), { response: 0 })
      window.close()
    })
  })
  expect(asked).toBe('Quit while recording Staging?')
  await expect(first.operator.connectionState).toHaveText('connected')
  await first.page.getByRole('separator').first().press('ArrowRight')
  const widthOf = async ({ page }) =>
    Math.round((await page.getByRole('region', { name: 'Channel list' }).boundingBox()).width)
  await expect.poll(() => widthOf(first)).toBeGreaterThan(250)
  const width = await widthOf(first)
  await first.quit()

  const second = await launch()
  await expect(second.page.getByRole('treeitem', { name: 'orders' })).toBeVisible()
  expect(await second.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([
    1111, 700,
  ])
  expect(await widthOf(second)).toBe(width)
})

test(
  'the view comes back after its renderer crashes, and nothing is missed',
  { tag: '@provokes' },
  async ({ launch, bench }) => {
    const sandbox = await bench.sandbox()
    const { operator, electron } = await launch()
    await operator.connect(sandbox)
    await operator.attach('orders')
    await electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0]
      const gone = new Promise((resolve) => webContents.once('render-process-gone', () => resolve(true)))
      process.kill(webContents.getOSProcessId(), 'SIGKILL')
      return gone
    })
    await bench.client(sandbox).channels.get('orders').publish('paid', 'during the crash')
    // Playwright does not follow a page through a crash.
    const shown = () =>
      electron.evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0]
        return webContents.isLoading() || webContents.isCrashed()
          ? ''
          : webContents.executeJavaScript('document.body.innerText')
      })
    await expect.poll(shown).toContain('during the crash')
    expect(await shown()).not.toMatch(/Interrupted|Continuity lost/)
  },
)
