import { expect, test } from './support/test.ts'

test('the demo shows the whole path of a webhook, and a refused append leads to its rule', async ({ launch }) => {
  const { page, operator } = await launch({ args: ['--demo'] })
  const tab = (name: string) => page.getByRole('tab', { name }).click()
  await operator.goTo('App')
  await tab('Webhooks')
  await operator.button('Start the receiver').click()
  await expect(page.getByText('listening')).toBeVisible()
  await tab('Integrations')
  await operator.button('Webhook…').click()
  await operator.submit('Unlock')
  await expect(operator.dialog).toContainText('This changes the app Sandbox')
  await operator.fill({ 'Channel filter': '^orders:' })
  await expect(operator.dialog).toContainText('Matches 2 of')
  await operator.dialog.getByLabel('Sign with').selectOption('Root')
  await operator.submit('Create rule')
  await expect(page.getByRole('cell', { name: '^orders:' })).toBeVisible()
  await tab('Webhooks')
  await operator.messages.first().click()
  await expect(operator.detail).toContainText('signature valid')
  await expect(operator.detail).toContainText('orderId')
  await tab('Statistics')
  await expect(
    page
      .getByRole('figure', { name: /Messages in/ })
      .locator('.recharts-bar-rectangle')
      .first(),
  ).toBeVisible()

  await operator.goTo('Captures')
  await expect(
    page.getByRole('row', { name: /^Webhooks recording/ }).getByRole('button', { name: 'Delete…' }),
  ).toBeDisabled()

  await operator.goTo('Channels')
  await page.getByRole('treeitem', { name: 'logs:storefront' }).click()
  await page.getByRole('listbox', { name: 'Messages' }).press('End')
  await operator.button('More for this message').click()
  await page.getByRole('menuitem', { name: 'Append…' }).click()
  await operator.fill({ Payload: 'more' })
  await operator.submit('Append')
  await operator.button('Open the channel rules').click()
  await operator.button('Create rule…').click()
  await operator.fill({ Namespace: 'logs' })
  await operator.submit('Create rule')
  await expect(page.getByRole('cell', { name: 'logs', exact: true })).toBeVisible()
})
