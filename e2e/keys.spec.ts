import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Ably from 'ably'
import { sealed } from '../src/testing/messages.ts'
import { newCipherKey } from '../src/testing/peers.ts'
import { expect, test } from './support/test.ts'

test('a key is generated, encrypts for the SDK, and is renamed and removed', async ({ bench, launch }) => {
  const file = join(bench.folder(), 'new.key')
  const { page, operator } = await launch()
  await operator.goTo('Keys')
  await operator.button('Generate…').click()
  await operator.fill({ Name: 'fresh', Channels: 'orders:*, payments' })
  await operator.withFile(file, 'Save', () => operator.submit('Generate'))
  await expect(page.getByRole('row', { name: /fresh/ })).toContainText(/AES-256.*orders:\*, payments/)

  await operator.goTo('Workbench')
  await page.getByRole('tab', { name: 'Encrypt' }).click()
  await page.getByLabel('Payload').fill('{"total":12.5}')
  await operator.button('Encrypt').click()
  const wire = JSON.parse(await page.getByRole('region', { name: 'Wire message' }).innerText())
  const cipher = { key: readFileSync(file, 'utf8').trim() }
  expect((await Ably.Realtime.Message.fromEncoded(wire, { cipher })).data).toEqual({ total: 12.5 })
  await operator.button('Copy the wire message').click()
  await expect(operator.button('Copied')).toBeVisible()

  await operator.goTo('Keys')
  await operator.button('Edit fresh').click()
  await operator.fill({ Name: 'renamed' })
  await operator.submit('Save')
  await operator.button('Remove renamed').click()
  await operator.submit('Remove key')
  await expect(page.getByText('No keys yet')).toBeVisible()
})

test('the Workbench decrypts a pasted message and a history file, with a key added at the command line', async ({
  bench,
  launch,
  cli,
}) => {
  const key = newCipherKey(128)
  const { page, operator } = await launch()
  await operator.goTo('Workbench')
  const paste = page.getByLabel('Messages to decrypt')
  await paste.fill('nothing of the kind')
  await expect(page.getByText('It holds no Ably messages')).toBeVisible()
  await paste.fill(JSON.stringify(sealed(key, '{"pasted":true}')))
  await expect(operator.detail).toContainText('locked')
  await cli(['keys', 'add', 'orders'], key.toString('hex'))
  await expect(operator.detail).toContainText('pasted: true')

  const file = join(bench.folder(), 'history.json')
  writeFileSync(
    file,
    JSON.stringify(
      [sealed(key, '{"n":1}'), sealed(newCipherKey(128), '{"n":2}'), sealed(newCipherKey(256), '{"n":3}')],
      null,
      2,
    ),
  )
  await page.locator('input[type=file]').setInputFiles(file)
  await expect(operator.messages).toContainText(['{"n":1}', 'wrong key', 'wrong key length'])
})

test('the vault is made with a passphrase, and a wrong one does not open it', async ({ bench, launch }) => {
  const key = newCipherKey()
  const env = { CHANNELSCOPE_HOME: bench.folder(), CHANNELSCOPE_SECRET_STORE: 'vault', CHANNELSCOPE_PASSPHRASE: '' }
  const first = await launch({ env })
  await first.operator.goTo('Keys')
  await first.operator.button('Add key…').click()
  await first.operator.fill({ Name: 'orders', Key: key.toString('base64') })
  await first.operator.submit('Add key')
  await first.operator.fill({ Passphrase: 'open sesame', 'The same again': 'open sesame' })
  await first.operator.submit('Create vault')
  await expect(first.page.getByRole('row', { name: /orders/ })).toContainText('Vault')
  await first.quit()

  const file = join(bench.folder(), 'message.json')
  writeFileSync(file, JSON.stringify(sealed(key, '{"opened":true}')))
  const { operator } = await launch({ env, args: [file] })
  await operator.detail.getByRole('button', { name: 'Unlock the vault…' }).click()
  await operator.fill({ Passphrase: 'open barley' })
  await operator.submit('Unlock')
  await expect(operator.dialog.getByRole('alert')).toContainText('Wrong passphrase')
  await operator.fill({ Passphrase: 'open sesame' })
  await operator.submit('Unlock')
  await expect(operator.detail).toContainText('opened: true')
})
