import type { CipherKey } from '../../core/codec/cipher-key.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import { demoKeys, type DemoKey } from '../keys/demo-keys.ts'
import type { KeyStore } from '../keys/key-store.ts'

/** The keys that views use, read from the keychain once. A keyring is the same object until the keys change. */
export class Keyrings {
  readonly #keys: KeyStore
  readonly #isDemoRunning: () => boolean
  readonly #samples = new WeakSet<CaptureMeta>()
  #stored: Promise<Keyring> | undefined
  #withDemo: Promise<Keyring> | undefined
  #demo: Promise<DemoKey[]> | undefined

  constructor(keys: KeyStore, isDemoRunning: () => boolean) {
    this.#keys = keys
    this.#isDemoRunning = isDemoRunning
  }

  stored(): Promise<Keyring> {
    return (this.#stored ??= this.#keys.keyring())
  }

  /** The demo's keys while it runs, and otherwise none. */
  async lent(): Promise<DemoKey[]> {
    return this.#isDemoRunning() ? this.#demoKeys() : []
  }

  /** The demo's keys are never tried on a real connection's traffic, where they would turn "no key" into "wrong key". */
  forCapture(meta: CaptureMeta): Promise<Keyring> {
    const lent = meta.source === 'import' ? this.#isDemoRunning() || this.#samples.has(meta) : meta.source === 'demo'
    if (!lent) return this.stored()
    return (this.#withDemo ??= Promise.all([this.stored(), this.#demoKeys()]).then(([stored, demo]) =>
      stored.with(demo.map(({ key }) => key)),
    ))
  }

  /** Our own sample files are encrypted with the demo's keys, whether or not it runs. */
  lendToSample(meta: CaptureMeta): void {
    this.#samples.add(meta)
  }

  async forEncrypting(id: string): Promise<CipherKey> {
    return (await this.lent()).find(({ info }) => info.id === id)?.key ?? this.#keys.cipherKey(id)
  }

  forget(): void {
    this.#stored = undefined
    this.#withDemo = undefined
  }

  #demoKeys(): Promise<DemoKey[]> {
    return (this.#demo ??= demoKeys())
  }
}
