import AxeBuilder from '@axe-core/playwright'
import { expect, test } from './support/test.ts'

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in any view, ${colorScheme}`, async ({ launch }) => {
    const { page, operator } = await launch()
    await page.emulateMedia({ colorScheme })
    async function check(where: string) {
      // Legacy mode needs no second page, which the desktop would not open.
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze()
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect.soft(serious.map(({ id, nodes }) => `${where}: ${id} at ${nodes[0].html}`)).toEqual([])
    }

    await expect(page.getByRole('heading', { name: 'Channelscope' })).toBeVisible()
    await check('Welcome')
    await page.getByRole('button', { name: 'Try the demo' }).click()
    await page.getByRole('treeitem', { name: 'orders:eu' }).click()
    await page.getByRole('listbox', { name: 'Messages' }).press('End')
    await expect(operator.detail).toContainText('orderId')
    for (const tab of await page.getByRole('tablist').first().getByRole('tab').all()) {
      await tab.click()
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
      await check(await tab.innerText())
    }
    await page.getByRole('tab', { name: 'Messages' }).click()
    await operator.button('End session').click()
    for (const view of await page.getByRole('navigation').getByRole('button').allInnerTexts()) {
      await operator.goTo(view)
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
      await check(view)
    }
  })
}
