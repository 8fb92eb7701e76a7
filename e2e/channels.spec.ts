import { join } from 'node:path'
import { expect, test } from './support/test.ts'

test('a long list follows, pauses while recording goes on, and works from the keyboard', async ({ bench, launch }) => {
  const sandbox = await bench.sandbox()
  const channel = bench.client(sandbox).channels.get('ticks')
  const publish = (first: number, count: number) =>
    channel.publish(Array.from({ length: count }, (_, n) => ({ data: `tick ${first + n}.` })))
  const { page, operator } = await launch()
  await operator.connect(sandbox)
  await operator.attach('ticks')
  await expect(page.getByText('Nothing has arrived yet')).toBeVisible()

  for (let first = 0; first < 5000; first += 1000) await publish(first, 1000)
  await expect(operator.messages.last()).toContainText('tick 4999.')
  expect(await operator.messages.count()).toBeLessThan(50)

  await operator.button('Pause').click()
  await publish(5000, 10)
  await expect(page.getByText('paused · 10 more recorded')).toBeVisible()
  await expect(operator.messages.last()).toContainText('tick 4999.')
  await operator.button('Resume').click()
  await expect(operator.messages.last()).toContainText('tick 5009.')

  const list = page.getByRole('listbox', { name: 'Messages' })
  await list.press('Home')
  await expect(operator.detail).toContainText('Watching began here')
  await list.press('ArrowDown')
  await expect(operator.detail).toContainText('tick 0.')
  await publish(5010, 1)
  await expect(page.getByText('5,012 rows')).toBeVisible()
  await expect(operator.messages.first()).toContainText('tick 0.')
  await operator.button('Follow').click()
  await expect(operator.messages.last()).toContainText('tick 5010.')
})

test('markup in a message stays text', async ({ bench, launch }) => {
  const sandbox = await bench.sandbox()
  const markup = '<img src=x onerror=alert(1)>'
  await bench.client(sandbox).channels.get('a').publish(markup, markup)
  const { page, operator } = await launch()
  await operator.connect(sandbox)
  await operator.attach('a', { Rewind: '1m' })
  await operator.messages.click()
  await expect(operator.detail.getByRole('heading', { name: markup })).toBeVisible()
  await expect(page.getByRole('main').locator('img')).toHaveCount(0)
})

test('the Connection view lights the state, counts transitions and lists frames', async ({ bench, launch }) => {
  const sandbox = await bench.sandbox()
  const { page, operator } = await launch()
  const shown = (name: string) => expect(page.getByRole('img', { name, exact: true })).toBeAttached()
  await operator.connect(sandbox)
  await operator.attach('orders')
  await operator.goTo('Connection')
  await shown('connected, the current state')
  await expect(page.locator('.node')).toHaveCount(8)
  await expect(page.getByRole('figure', { name: 'Round-trip time' })).toContainText('median')

  sandbox.faults.dropSockets()
  await shown('connecting to connected: 2 times')
  await expect(page.getByRole('list', { name: 'State changes' })).toContainText('80003')
  await expect(page.getByRole('listbox', { name: 'Protocol frames' })).toContainText('asks to resume')

  await operator.button('Close').click()
  await shown('closed, the current state')
  await operator.button('Connect').click()
  await shown('connecting to connected: 3 times')
  await operator.button('Reconnect').click()
  await shown('closed to connecting: 2 times')

  await page.getByLabel('Whose states to show').selectOption('orders')
  await shown('attached, the current state')
  await expect(page.locator('.node')).toHaveCount(7)

  await sandbox.close()
  await expect(page.getByText(/Trying again in \d+ s/)).toBeVisible()
})

test('a wrong API key and a missing TLS are explained', async ({ bench, launch }) => {
  const sandbox = await bench.sandbox()
  const { page, operator } = await launch()
  await page.getByRole('button', { name: 'Connect to Ably' }).click()
  await operator.dialog.getByText('Endpoint and transport').click()
  await operator.fill({ Name: 'Unsafe', 'API key': 'not a key', Endpoint: 'host.invalid' })
  await operator.dialog.getByLabel('Use TLS').uncheck()
  await operator.submit('Connect')
  await expect(operator.dialog.getByRole('alert')).toContainText('never sent without TLS')
  await operator.submit('Cancel')

  await operator.connect(sandbox, 'Wrong', `${sandbox.key}x`)
  await expect(page.getByRole('alert')).toContainText('40101')
})

test('a capture is saved elsewhere, deleted and opened again', async ({ bench, launch }) => {
  const path = join(bench.folder(), 'saved.channelscope')
  const { page, operator } = await launch({ args: ['--demo'] })
  await expect(page.getByRole('img', { name: 'Decrypted with demo-orders' }).first()).toBeVisible()
  await operator.button('End session').click()
  await operator.goTo('Captures')
  await operator.withFile(path, 'Save', () => operator.button('Save a copy…').click())
  await expect(page.getByText('Saved to')).toBeVisible()
  await operator.button('Delete…').click()
  await operator.submit('Delete capture')
  await expect(page.getByText('No captures yet')).toBeVisible()
  await operator.withFile(path, 'Open', () => operator.button('Open a file…').click())
  await page.getByRole('treeitem', { name: 'orders:eu' }).click()
  await expect(operator.detail).toContainText('orderId')
})
