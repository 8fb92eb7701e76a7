import { KEY } from '../src/testing/forms.ts'
import { json } from '../src/testing/readouts.ts'
import { expect, test } from './support/test.ts'

test('a search completes fields, explains errors, follows the live tail and is saved', async ({
  bench,
  launch,
  cli,
}) => {
  const sandbox = await bench.sandbox()
  await cli(['keys', 'add', 'orders'], KEY.toString('base64'))
  const { page, operator } = await launch()
  await operator.connect(sandbox)
  await operator.attach('orders')
  const channel = bench.client(sandbox).channels.get('orders', { cipher: { key: KEY } })
  await channel.publish('paid', { total: 50, city: 'Ghent' })
  await channel.publish('paid', { total: 150, city: 'Porto' })
  await expect(operator.messages).toHaveCount(2)

  const box = page.getByRole('combobox', { name: 'Search' })
  await box.fill('data.to')
  await expect(page.getByRole('listbox', { name: 'Fields' })).toContainText('data.total')
  await box.press('Tab')
  await box.pressSequentially(' > 100')
  await expect(page.getByRole('alert')).toContainText('backticks')
  await box.fill('data.total > `100`')
  await expect(operator.messages).toHaveText([/Porto/])
  await channel.publish('paid', { total: 250, city: 'Turku' })
  await expect(page.getByRole('status', { name: 'Search results' })).toContainText('2 matches')
  await operator.button('Saved searches').click()
  await page.getByRole('menuitem', { name: 'Save this search' }).click()

  await box.fill('ghent')
  await expect(operator.messages.locator('mark')).toHaveText(['Ghent'])
  await operator.button('Saved searches').click()
  await page.getByRole('menuitem', { name: 'data.total' }).click()
  await expect(operator.messages).toHaveText([/Porto/, /Turku/])
})

test('a stream is stepped through, a field is plotted and ignored, and a chart narrows the list', async ({
  launch,
}) => {
  const { page, operator } = await launch()
  const orders = Array.from({ length: 20 }, (_, n) =>
    json(
      { orderId: 7, seen: n, total: n < 10 ? 10 : 99 },
      { channel: 'orders', name: 'order', clientId: n < 10 ? 'till' : 'desk', timestamp: 1_800_000_000_000 + n * 1000 },
    ),
  )
  await operator.goTo('Workbench')
  await page.getByLabel('Messages to decrypt').fill(JSON.stringify(orders))
  await expect(page.getByText('20 rows')).toBeVisible()
  await operator.button('By channel').click()
  await page.getByRole('treeitem', { name: 'orders' }).click()
  await page.getByRole('tab', { name: 'Diff' }).click()
  await page.getByLabel('Streams by').selectOption('data.orderId')

  const steps = page.getByRole('listbox', { name: 'Steps' })
  const changes = page.getByRole('region', { name: 'Changes' })
  await expect(page.getByText('20 steps')).toBeVisible()
  await steps.press('End')
  await steps.press('ArrowUp')
  await expect(changes.locator('.removed, .added')).toHaveText([/seen: 17/, /seen: 18/])
  await operator.button('seen:').first().click()
  await operator.button('Ignore').click()
  await expect(steps.getByRole('option')).toHaveText([
    /First/i,
    /9 messages unchanged/,
    /total/,
    /9 messages unchanged/,
  ])

  await page.getByRole('radio', { name: 'Side by side' }).click()
  await operator.button('total:').first().click()
  await expect(page.getByRole('list', { name: 'Values' }).getByRole('listitem')).toHaveText([/10till$/, /99desk$/])
  await operator.button('Plot').click()
  await expect(
    page.getByRole('region', { name: 'Field history' }).locator('.recharts-area-curve').first(),
  ).toBeAttached()
  await operator.button('Pin to Charts').click()

  await operator.button('Pin, to compare with another').click()
  await steps.press('Home')
  await expect(changes).toContainText('total: 10')
  await expect(changes).not.toContainText('99')
  await operator.button('Compare with the pinned message').click()
  await expect(page.getByRole('region', { name: 'Comparison' })).toContainText('2 changes')

  await page.getByRole('tab', { name: 'Charts' }).click()
  await expect(page.getByRole('figure', { name: '/total' })).toBeVisible()
  const chart = page.getByRole('figure', { name: 'Messages a second' })
  const { x, y, width, height } = await chart.locator('.recharts-cartesian-grid').boundingBox()
  const moveTo = async (second: number) => {
    await page.mouse.move(x + (width * second) / 19, y + height / 2, { steps: 4 })
    await expect(chart.locator('.recharts-tooltip-label')).toHaveText(new RegExp(`:0${second}$`))
  }
  await moveTo(5)
  await page.mouse.down()
  await moveTo(8)
  await page.mouse.up()
  await expect(operator.messages).toHaveText([/"seen":5/, /"seen":6/, /"seen":7/, /"seen":8/])
})
