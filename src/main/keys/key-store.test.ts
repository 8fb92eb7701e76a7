import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { vaultEnv } from '../../testing/cli.ts'
import { filesHolding, filesUnder, newCipherKey } from '../../testing/peers.ts'
import { openStores } from '../profiles/stores.ts'

const API_KEY = 'app.key:a-secret-of-the-test'
const open = (home: string, env = {}) => openStores({ ...vaultEnv(home), ...env })
const contents = (home: string) => filesUnder(home).map((path) => readFileSync(path, 'utf8'))

async function homeWithKeys() {
  const home = bench.folder()
  const secret = newCipherKey()
  const stores = open(home)
  await stores.keys.addCipherKey('orders', secret.toString('hex'), ['orders:*'])
  await stores.keys.addApiKey('prod', API_KEY)
  return { home, secret, ...stores, path: home }
}

describe('with the vault', () => {
  it('keys come back after a restart, and no file shows them', async () => {
    const { path, secret } = await homeWithKeys()
    const { keys } = open(path)
    expect(await keys.list()).toMatchObject([
      { name: 'orders', kind: 'cipher', bits: 256, channels: ['orders:*'], store: 'vault' },
      { name: 'prod', kind: 'api', keyName: 'app.key' },
    ])
    expect(await keys.secretOf('PROD', 'api')).toBe(API_KEY)
    expect((await keys.keyring()).keys.map(({ name }) => name)).toEqual(['orders'])
    expect(filesHolding(path, [secret, API_KEY])).toEqual([])
    if (process.platform !== 'win32') expect(statSync(join(path, 'vault.json')).mode & 0o077).toBe(0)
  })

  it('a wrong or missing passphrase is an error that changes nothing', async () => {
    const { path } = await homeWithKeys()
    const before = contents(path)
    const wrong = open(path, { CHANNELSCOPE_PASSPHRASE: 'wrong' }).keys
    await expect(wrong.generate('new', 128, [])).rejects.toMatchObject({ code: 'wrong-passphrase' })
    await expect(wrong.remove('orders')).rejects.toMatchObject({ code: 'wrong-passphrase' })
    const locked = open(path, { CHANNELSCOPE_PASSPHRASE: '' }).keys
    await expect(locked.generate('new', 128, [])).rejects.toMatchObject({ code: 'vault-locked' })
    expect((await locked.keyring()).unreadable).toMatchObject([{ name: 'orders', cause: { code: 'vault-locked' } }])
    expect(contents(path)).toEqual(before)
  })

  it.each([
    ['vault.json', '{"version":1,"kdf"', 'unreadable'],
    ['keys.json', '{"version":1,"keys":[7]}', 'unreadable'],
    ['keys.json', '{"version":99}', 'newer-version'],
  ])('%s as %s is reported and left alone', async (file, text, code) => {
    const home = bench.folder()
    writeFileSync(join(home, file), text)
    await expect(open(home).keys.generate('new', 256, [])).rejects.toMatchObject({ code })
    expect(contents(home)).toEqual([text])
  })

  it('a key is renamed and removed, and a name is never taken over', async () => {
    const { keys } = await homeWithKeys()
    await expect(keys.generate('Orders', 256, [])).rejects.toMatchObject({ code: 'exists' })
    await expect(keys.update('prod', { name: 'orders' })).rejects.toMatchObject({ code: 'exists' })
    const { id } = await keys.update('orders', { name: 'sales' })
    await keys.remove('sales')
    expect(await keys.list()).toMatchObject([{ name: 'prod' }])
    await expect(keys.secrets.read('vault', id)).rejects.toMatchObject({ code: 'not-found' })
  })

  it('a generated key can be copied to a new file, and only to a new one', async () => {
    const { keys } = open(bench.folder())
    const file = join(bench.folder(), 'new.key')
    const { fingerprint } = await keys.generate('new', 128, [], file)
    expect(await keys.addCipherKey('copy', readFileSync(file, 'utf8'), [])).toMatchObject({ fingerprint, bits: 128 })
    await expect(keys.generate('other', 128, [], file)).rejects.toMatchObject({ code: 'exists' })
    expect(await keys.list()).toHaveLength(2)
  })

  it('writers at once lose nothing', async () => {
    const home = bench.folder()
    await Promise.all(['a', 'b', 'c', 'd'].map((name) => open(home).keys.generate(name, 256, [])))
    expect((await open(home).keys.keyring()).keys).toHaveLength(4)
  })
})

it('a profile needs an API key and a safe endpoint, and holds on to its key', async () => {
  const { profiles } = await homeWithKeys()
  const draft = {
    name: 'Prod',
    colour: 'red',
    credential: { type: 'key', keyId: 'prod' },
    tls: true,
    format: 'json',
    readOnly: true,
  }
  await expect(profiles.save({ ...draft, tls: false })).rejects.toThrow('never sent without TLS')
  await expect(profiles.save({ ...draft, credential: { type: 'key', keyId: 'orders' } })).rejects.toThrow(
    'wrong kind of key',
  )
  await profiles.save(draft)
  await expect(profiles.removeUnusedKey('prod')).rejects.toMatchObject({ code: 'in-use' })
  await profiles.remove('prod')
  expect(await profiles.removeUnusedKey('prod')).toMatchObject({ name: 'prod' })
})
