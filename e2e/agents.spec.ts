import { expect, test } from './support/test.ts'

test('an operator reads a conversation and approves a request, which another client acts on', async ({
  launch,
  bench,
}) => {
  const sandbox = await bench.sandbox()
  const { page, operator, electron } = await launch()
  // The system's own notifications and browser cannot be watched, so the last call to each is replaced.
  await electron?.evaluate(({ Notification, shell }) => {
    globalThis.told = []
    Notification.isSupported = () => true
    Notification.prototype.show = function () {
      globalThis.told.push(this.body)
    }
    shell.openExternal = async (url) => void globalThis.told.push(url)
  })
  await operator.connect(sandbox, 'Staging', sandbox.key, () => operator.fill({ 'Client id': 'night-shift' }))
  await operator.attach('ai:desk')

  const client = bench.client(sandbox, { clientId: 'bot' })
  const channel = client.channels.get('ai:desk')
  const say = (name: string, data?: unknown) =>
    channel.publish({ name, data, extras: { headers: { responseId: 'r1', toolCallId: 'c1' } } })
  await channel.subscribe(
    'approval-response',
    ({ data, clientId }) => void say('token', ` Refund ${data.decision} by ${clientId}.`).then(() => say('stop')),
  )
  const [serial] = (await say('start')).serials
  await client.channels.get('ai:desk:r1').publish('reasoning', 'The policy allows it.')
  await say('token', 'See <img src="http://127.0.0.1:9/x.png"> ![x](http://127.0.0.1:9/x.png)')
  for (const [title, url] of [
    ['Policy', 'https://example.com/policy'],
    ['Trap', 'javascript:alert(1)'],
  ])
    await channel.annotations.publish(serial, {
      type: 'citations:multiple.v1',
      name: 'example.com',
      data: { url, title, startOffset: 0, endOffset: 3 },
    })
  await say('approval-request', { tool: 'refund', arguments: { amount: 24 } })

  await operator.button('1 approval waiting').click()
  const response = page.getByRole('article', { name: 'Response r1' })
  await expect(response).toContainText('waiting for a decision')
  await expect(response).toContainText('<img src=')
  await expect(response.locator('img')).toHaveCount(0)
  await expect(response.locator('mark')).toHaveText('See')
  await expect(response.getByRole('link')).toHaveText(['Policy'])
  if (electron) {
    await expect.poll(() => electron.evaluate(() => globalThis.told)).toEqual(['refund on ai:desk'])
    await response.getByRole('link').click()
    await expect.poll(() => electron.evaluate(() => globalThis.told.at(-1))).toBe('https://example.com/policy')
  }
  await response.getByText('Look for a reasoning thread').click()
  await expect(response).toContainText('The policy allows it.')

  await operator.button('Approve…').click()
  await operator.submit('Unlock')
  await expect(operator.dialog).toContainText('{"amount":24}')
  await operator.submit('Approve')
  await expect(response).toContainText('Refund approved by night-shift.')
  await expect(response).toContainText('complete')
  await expect(page.getByRole('region', { name: 'Decided' })).toContainText('approvednight-shift')
  await page.getByRole('button', { name: 'Show the message of the decision' }).click()
  await expect(operator.detail).toContainText('approval-response')
})
