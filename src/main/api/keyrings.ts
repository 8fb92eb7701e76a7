import type { Keyring } from '../../core/codec/keyring.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import { demoKeys, type DemoKey } from '../keys/demo-keys.ts'
import type { KeyStore } from '../keys/key-store.ts'

/** The keys that views decrypt with, read from the keychain once and again only when they change. */
export class Keyrings {
  readonly #keys: KeyStore
  readonly #isDemoRunning: () => boolean
  #stored: Promise<Keyring> | undefined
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
  async forCapture({ source }: CaptureMeta): Promise<Keyring> {
    const lent = source === 'demo' ? await this.#demoKeys() : source === 'import' ? await this.lent() : []
    return (await this.stored()).with(lent.map(({ key }) => key))
  }

  forget(): void {
    this.#stored = undefined
  }

  #demoKeys(): Promise<DemoKey[]> {
    return (this.#demo ??= demoKeys())
  }
}
