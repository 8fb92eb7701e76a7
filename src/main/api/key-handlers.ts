import { deriveKey } from '../../core/codec/derive-key.ts'
import { keyReadings, onlyReading } from '../../core/codec/key-text.ts'
import type { Context, Handlers } from './context.ts'
import { saveNewFile } from './paths.ts'

export function keyHandlers({ keys, profiles, keyrings, host, emit }: Context): Handlers<'keys'> {
  async function announcing<Result>(change: Promise<Result>): Promise<Result> {
    const result = await change
    keyrings.forget()
    emit({ type: 'keys' })
    return result
  }

  return {
    async 'keys.list'() {
      const { unreadable } = await keyrings.stored()
      return {
        keys: [...(await keys.list()), ...(await keyrings.lent()).map(({ info }) => info)],
        status: await keys.secrets.status(),
        unreadable: unreadable.map(({ name, cause }) => ({ name, reason: cause.message })),
      }
    },
    async 'keys.add'({ kind, name, secret, channels, authorization, isFile, format, derivation }) {
      if (kind === 'cipher') {
        const material = derivation
          ? { bytes: await deriveKey(secret, derivation) }
          : onlyReading(keyReadings(isFile ? Buffer.from(secret, 'base64') : secret, format))
        return announcing(keys.addCipherKey(name, material, channels))
      }
      if (kind === 'auth-url') return announcing(keys.addAuthUrl(name, secret, authorization))
      return announcing(kind === 'api' ? keys.addApiKey(name, secret) : keys.addToken(name, secret))
    },
    'keys.addAccessToken': ({ name, secret, ...target }) => announcing(keys.addAccessToken(name, secret, target)),
    async 'keys.generate'({ name, bits, channels, copy }) {
      const generate = (copyTo?: string) => announcing(keys.generate(name, bits, channels, copyTo))
      if (!copy) return generate()
      // The passphrase is asked for first, so that the operator does not choose a file twice.
      if ((await keys.secrets.status()).store === 'vault') await keys.secrets.vault.open()
      return (await saveNewFile(host, copy.path, `${name.replace(/[^\w-]+/g, '-')}.key`, generate))?.result ?? null
    },
    'keys.update': ({ id, name, channels }) => announcing(keys.update(id, { name, channels })),
    'keys.remove': async ({ id }) => void (await announcing(profiles.removeUnusedKey(id))),
    'keys.unlock': ({ passphrase }) => announcing(keys.secrets.vault.unlock(passphrase)),
    'keys.retry': () => announcing(Promise.resolve()),
  }
}
