import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './support/test.ts'

const ORDERS = [5, 7, 9]
  .map((total, n) =>
    JSON.stringify({
      channel: 'orders',
      name: 'paid',
      timestamp: 1_790_000_000_000 + n * 1000,
      data: { total, city: n ? 'Oslo' : 'Lund' },
    }),
  )
  .join('\n')

test("the palette, a field's menu and the clock work on a capture, and its bookmarks travel with it", async ({
  launch,
  cli,
  home,
}) => {
  const file = join(home, 'orders.channelscope')
  await cli(['import', '-', '--capture', file], ORDERS)
  const { page, operator } = await launch({ args: [file], env: { TZ: 'Asia/Tokyo' } })
  async function command(text: string) {
    await page.keyboard.press('Control+k')
    await page.getByRole('combobox', { name: 'Commands' }).fill(text)
    await page.keyboard.press('Enter')
  }
  await expect(operator.messages.first()).toContainText('23:13:20')
  await command('UTC')
  await expect(operator.messages.first()).toContainText('14:13:20')

  await expect(operator.detail).toContainText('Lund')
  await command('Bookmark')
  await operator.fill({ Note: 'The first <b>bad</b> one' })
  await operator.submit('Save')
  await expect(operator.detail).toContainText('The first <b>bad</b> one')

  await operator.detail.getByText('"Lund"').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Filter by this' }).click()
  await expect(page.locator('[data-search]')).toHaveValue("data.city == 'Lund'")
  await expect(operator.messages).toHaveCount(1)
  await operator.detail.getByText('"Lund"').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Follow its changes' }).click()
  await expect(page.getByLabel('Streams by')).toHaveValue('data.city')
  await expect(page.getByLabel('Stream', { exact: true })).toHaveText('orders · Lund (1)')
  await page.getByRole('tab', { name: 'Messages' }).click()
  await operator.detail.getByText('total:').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Plot this' }).click()
  await expect(page.getByRole('figure', { name: /\/total/ })).toBeVisible()
  await page.keyboard.press('?')
  await expect(operator.dialog).toContainText('Command palette')
  await page.keyboard.press('Escape')

  const dataTransfer = await page.evaluateHandle((base64) => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], 'copy.channelscope'))
    return transfer
  }, readFileSync(file).toString('base64'))
  await page.dispatchEvent('main', 'drop', { dataTransfer })
  await expect(page.getByText('A copy is kept under Captures')).toBeVisible()
  await page.getByRole('tab', { name: 'Bookmarks' }).click()
  await expect(page.getByRole('region', { name: 'Bookmarks' })).toContainText('The first <b>bad</b> one')
  await operator.button('Remove the bookmark').click()
  await expect(page.getByRole('tab', { name: 'Bookmarks' })).toHaveCount(0)
})
