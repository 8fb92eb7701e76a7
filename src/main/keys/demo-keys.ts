import { CipherKey, fingerprintOf } from '../../core/codec/cipher-key.ts'
import type { CipherKeyInfo } from '../../shared/keys.ts'

export interface DemoKey {
  info: CipherKeyInfo
  key: CipherKey
}

/** The demo's cipher keys. They are public and built in, so trying the demo needs no keychain or passphrase. */
export async function demoKeys(): Promise<DemoKey[]> {
  const { DEMO_CIPHER_KEYS } = await import('../../sandbox/index.ts')
  return DEMO_CIPHER_KEYS.map(({ name, key: bytes, channels }) => {
    const key = new CipherKey(name, bytes, channels)
    const fingerprint = fingerprintOf(bytes)
    return {
      key,
      info: { id: name, kind: 'cipher', name, bits: key.bits, channels, fingerprint, store: 'demo', createdAt: 0 },
    }
  })
}
