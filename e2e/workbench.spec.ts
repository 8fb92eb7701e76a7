import { pbkdf2Sync } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { FORMS, harOf, KEY, wires } from '../src/testing/forms.ts'
import { sealed } from '../src/testing/messages.ts'
import { expect, test } from './support/test.ts'

test("a customer's HAR, dropped anywhere, opens in the Connection view", async ({ launch }) => {
  const { page, operator } = await launch()
  await expect(page.getByRole('heading', { name: 'Channelscope' })).toBeVisible()
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([text], 'customer.har'))
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
  }, harOf('msgpack'))
  await expect(page.getByRole('heading', { name: 'Read as a HAR file' })).toBeVisible()
  await expect(operator.markers.last()).toContainText('Continuity lost')

  await operator.detail.getByRole('button', { name: 'Add key…' }).click()
  await operator.dialog
    .locator('input[type=file]')
    .setInputFiles({ name: 'raw.key', mimeType: 'application/octet-stream', buffer: KEY })
  await operator.submit('Add key')
  await expect(operator.detail).toContainText('total: 127.0')

  await operator.button('States and frames').click()
  await expect(page.getByRole('img', { name: 'connecting to connected: 2 times' })).toBeAttached()
  await page.getByRole('option', { name: /asks to resume/ }).click()
  await expect(page.getByRole('region', { name: 'Frame' })).toContainText('access_token: "[removed]"')
})

test('a passphrase opens bare ciphertext, and an envelope shows which fields were secret', async ({ launch }) => {
  const { page, operator } = await launch()
  await operator.goTo('Workbench')
  await page
    .getByLabel('Messages to decrypt')
    .fill(sealed(pbkdf2Sync('open sesame', 'salt', 1000, 32, 'sha256'), '{"found":true}').data)
  await operator.detail.getByRole('button', { name: 'Add key…' }).click()
  await operator.fill({ Name: 'derived', Key: 'open sesame' })
  await operator.submit('Add key')
  await expect(operator.dialog.getByRole('alert')).toContainText('A passphrase is not a key')
  await operator.dialog.getByRole('radio', { name: 'Passphrase' }).click()
  await operator.fill({ Salt: 'salt', Iterations: '1000' })
  await operator.submit('Add key')
  await expect(operator.detail).toContainText('found: true')

  await page.getByRole('tab', { name: 'Encrypt' }).click()
  await page.getByRole('radio', { name: 'AES-GCM envelope' }).click()
  await page.getByLabel('Secret fields').fill('token')
  await page.getByLabel('Payload').fill('{"uri":"git","token":"hidden"}')
  await operator.button('Encrypt').click()
  const envelope = await page.getByRole('region', { name: 'Wire message' }).innerText()
  await page.getByRole('tab', { name: 'Decrypt' }).click()
  await page.getByLabel('Messages to decrypt').fill(envelope)
  await expect(
    operator.detail.getByRole('listitem').filter({ has: page.getByRole('img', { name: 'Was secret' }) }),
  ).toHaveText('token: "hidden"')
})

test('a selection is exported after a warning, and replayed after unlocking and confirming', async ({
  bench,
  launch,
  cli,
}) => {
  const sandbox = await bench.sandbox()
  await cli(['keys', 'add', 'orders'], KEY.toString('base64'))
  const { page, operator } = await launch()
  await operator.connect(sandbox)
  await expect(operator.connectionState).toHaveText('connected')
  await operator.goTo('Workbench')
  await page
    .getByLabel('Messages to decrypt')
    .fill(`${FORMS['a CloudWatch log'].text}\n${JSON.stringify(wires('third')[0])}\n{"data":`)
  await expect(page.getByText(/Line 12: .*cut short/)).toBeVisible()
  await operator.messages.nth(1).click()
  await operator.messages.nth(2).click({ modifiers: ['Shift'] })

  const path = join(bench.folder(), 'out.jsonl')
  await operator.button('Export').click()
  await page.getByRole('menuitem', { name: 'Export the selection…' }).click()
  await operator.dialog.getByRole('radio', { name: 'JSON Lines' }).click()
  await expect(operator.dialog).toContainText('Anyone who gets the file can read them')
  await operator.withFile(path, 'Save', () => operator.submit('Export decrypted'))
  await expect(page.getByText('Wrote 2 records')).toBeVisible()
  expect(readFileSync(path, 'utf8')).toMatch(/^.*café.*\n.*third.*\n$/)

  await operator.button('Export').click()
  await page.getByRole('menuitem', { name: 'Replay the selection…' }).click()
  await operator.fill({ 'To channel': 'copy' })
  for (const action of ['Replay', 'Unlock', 'Publish them']) await operator.submit(action)
  await expect(page.getByText('Replayed 2 messages')).toBeVisible()
  const { items } = await bench
    .client(sandbox)
    .channels.get('copy', { cipher: { key: KEY } })
    .history()
  expect(items[0].data).toBe('third')
})

test('the samples answer their questions, with no demo running', async ({ launch }) => {
  const { page, operator } = await launch()
  await operator.goTo('Workbench')
  await operator.button('Try a Lambda log').click()
  await expect(operator.detail).toContainText('"ord-1041"')
  await operator.button('Clear').click()
  await operator.button("Try a customer's HAR").click()
  await operator.button('3 findings').click()
  for (const code of ['reauth-ignored', 'not-reattached', 'continuity-lost'])
    await expect(page.getByText(code)).toBeVisible()
})
