import AxeBuilder from '@axe-core/playwright'
import { VIEW_NAMES } from '../src/shared/commands.ts'
import { expect, test } from './support/test.ts'

function auditor(page) {
  async function check(where: string) {
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme })
      await page.evaluate(() =>
        document.getAnimations().forEach((each) => each instanceof CSSTransition && each.finish()),
      )
      // Legacy mode needs no second page, which the desktop would not open.
      const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] })
      // The themes differ in colour alone.
      const { violations } = await (
        colorScheme === 'dark' ? axe.withRules(['color-contrast', 'link-in-text-block']) : axe
      ).analyze()
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect.soft(serious.map(({ id, nodes }) => `${where}, ${colorScheme}: ${id} at ${nodes[0].html}`)).toEqual([])
    }
  }
  async function checkEachTab() {
    for (const name of await page.getByRole('tablist').first().getByRole('tab').allInnerTexts()) {
      await page.getByRole('tab', { name }).first().click()
      await check(name)
    }
  }
  return { check, checkEachTab }
}

test.slow()

test('axe finds nothing serious in the views of live traffic, in either theme', async ({ launch }) => {
  const { page, operator } = await launch({ args: ['--demo'] })
  const { check, checkEachTab } = auditor(page)
  await page.getByRole('treeitem', { name: 'orders:eu' }).click()
  await page.getByRole('listbox', { name: 'Messages' }).press('End')
  await expect(operator.detail).toContainText('orderId')
  await checkEachTab()
  await page.getByRole('treeitem', { name: /^ai / }).first().click()
  await page.getByRole('tab', { name: 'Agents' }).click()
  await expect(operator.button('Approve…')).toBeVisible()
  await check('Conversations')
  await operator.goTo('App')
  await checkEachTab()
  await operator.goTo('Connection')
  await check('Connection')
})

test('axe finds nothing serious in the other views and the dialogs, in either theme', async ({ launch }) => {
  const { page, operator } = await launch()
  const { check, checkEachTab } = auditor(page)
  await expect(page.getByRole('heading', { name: 'Channelscope' })).toBeVisible()
  await check('Welcome')
  await page.getByRole('button', { name: 'Connect to Ably' }).click()
  await check('A new profile')
  await page.keyboard.press('Escape')
  await operator.goTo('Workbench')
  await operator.button("Try a customer's HAR").click()
  await operator.button(/^\d findings$/).click()
  await expect(page.getByText('continuity-lost')).toBeVisible()
  for (const view of VIEW_NAMES) {
    await operator.goTo(view)
    await (view === 'Workbench' ? checkEachTab() : check(view))
  }
  for (const keys of ['Control+k', 'Control+/']) {
    await page.keyboard.press(keys)
    await expect(operator.dialog).toBeVisible()
    await check(keys)
    await page.keyboard.press('Escape')
  }
})
