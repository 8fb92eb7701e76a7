import type { KeyStore } from '../keys/key-store.ts'

/** `X-Ably-Key` may be `appId.keyId` or the key's id alone. Without it, any key may have signed. */
export const mayBeNamed = (keyName: string, given: string | undefined): boolean =>
  given === undefined || keyName === given || keyName.endsWith(`.${given}`)

/** Finds the stored API keys that a delivery may be signed with, asking the keychain once for each. */
export function storedSigningKeys(keys: KeyStore): (given: string | undefined) => Promise<string[]> {
  const secrets = new Map<string, string>()
  return async (given) => {
    const found: string[] = []
    for (const key of await keys.list()) {
      if (key.kind !== 'api' || !mayBeNamed(key.keyName, given)) continue
      const secret = secrets.get(key.id) ?? (await keys.secretOf(key.id, 'api'))
      secrets.set(key.id, secret)
      found.push(secret)
    }
    return found
  }
}
