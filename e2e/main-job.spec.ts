import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { filesHolding, newCipherKey, spellings } from '../src/testing/peers.ts'
import { expect, test } from './support/test.ts'

const CANARY = 'plaintext-canary-4111'

test('watch an encrypted channel, add its key, restart, and read the capture', async ({
  host,
  bench,
  launch,
  home,
}) => {
  const sandbox = await bench.sandbox()
  const key = newCipherKey()
  const channel = bench.client(sandbox).channels.get('orders:eu', { cipher: { key } })
  await channel.publish('placed', { note: CANARY })

  const first = await launch()
  const { operator, page } = first
  await operator.connect(sandbox)
  await expect(operator.connectionState).toHaveText('connected')
  await expect(operator.button('read-only')).toBeVisible()
  await operator.attach('orders:eu', { Rewind: '10' })
  await channel.publish({
    name: 'paid',
    data: `{"note":"${CANARY}","id":9007199254740993,"total":127.0}`,
    encoding: 'json',
  })

  await test.step('the messages are locked', async () => {
    await expect(operator.messages).toHaveText([/placed.*no key/, /paid.*no key/])
    await operator.messages.last().click()
    await expect(operator.detail).toContainText('This message is locked')
  })

  await test.step('adding the key unlocks them, and those that follow', async () => {
    await operator.detail.getByRole('button', { name: 'Add key…' }).click()
    await operator.fill({ Key: key.toString('base64') })
    await operator.submit('Add key')
    await expect(operator.detail).toContainText('id: 9007199254740993')
    await expect(operator.detail).toContainText('total: 127.0')
    await channel.publish('shipped', `text with ${CANARY}`)
    await expect(operator.messages).toContainText([CANARY, CANARY, CANARY])
  })

  await test.step('the detail pane shows text, hex, the envelope and each step', async () => {
    await operator.detail.getByRole('radio', { name: 'Text' }).click()
    await expect(operator.detail).toContainText('"total":127.0}')
    await operator.detail.getByRole('radio', { name: 'Hex' }).click()
    await expect(operator.detail).toContainText('7b 22 6e 6f 74 65')
    await page.getByRole('tab', { name: 'Envelope' }).click()
    await expect(operator.detail).toContainText('encoding: "json/utf-8/cipher+aes-256-cbc/base64"')
    await page.getByRole('tab', { name: 'Decoding' }).click()
    await expect(operator.detail.getByRole('listitem')).toContainText([
      'on the wire',
      'base64',
      'Decrypted with orders',
      'utf-8',
      'json',
    ])
  })

  const secrets = [key, sandbox.key, sandbox.key.split(':')[1]]
  await test.step('no stored secret has reached the page', async () => {
    await operator.goTo('Connection')
    await page.getByRole('option', { name: /open socket/ }).click()
    await expect(page.getByRole('region', { name: 'Frame' })).toContainText('key: "[removed]"')
    await operator.goTo('Keys')
    await expect(
      page.getByText(host === 'desktop' ? 'kept in the OS keychain' : 'kept in an encrypted vault'),
    ).toBeVisible()
    const sent = Buffer.from(await first.sentToPage())
    expect(sent.includes(CANARY)).toBe(true)
    expect(secrets.flatMap(spellings).filter((spelling) => sent.includes(spelling))).toEqual([])
  })

  await first.quit()
  expect(existsSync(join(home, 'vault.json'))).toBe(host === 'browser')

  await test.step('after a restart the capture decrypts with the stored key', async () => {
    const second = await launch()
    await second.operator.goTo('Captures')
    await second.page
      .getByRole('row', { name: /Staging/ })
      .getByRole('button', { name: 'Open' })
      .click()
    await expect(second.operator.messages).toContainText([CANARY, CANARY, CANARY])
    await second.quit()
  })

  await test.step('no file in the data folder holds a key or decrypted text', () => {
    expect(filesHolding(home, ['cipher+aes-256-cbc'])).toHaveLength(1)
    expect(filesHolding(home, [...secrets, CANARY])).toEqual([])
  })
})

test('the demo is one click to live, decrypting traffic, with no passphrase', async ({ launch, home }) => {
  const { page, operator } = await launch({ env: { CHANNELSCOPE_PASSPHRASE: '' } })
  await page.getByRole('button', { name: 'Try the demo' }).click()
  await expect(page.getByRole('img', { name: 'Decrypted with demo-orders' }).first()).toBeVisible()
  await expect(page.getByRole('treeitem', { name: /^orders / })).toContainText(/[1-9].*\/s/)

  await operator.button('End session').click()
  await page.getByRole('treeitem', { name: 'payments' }).click()
  await expect(operator.messages.first()).toContainText('{"')
  expect(existsSync(join(home, 'keys.json'))).toBe(false)
})
