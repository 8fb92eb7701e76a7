/** A map whose entries last `ttl` milliseconds from when they were last set. */
export class ExpiringMap<V> {
  readonly #ttl: number
  /** In order of expiry. */
  readonly #entries = new Map<string, { value: V; expiresAt: number }>()

  constructor(ttl: number) {
    this.#ttl = ttl
  }

  get size(): number {
    this.#expire()
    return this.#entries.size
  }

  get(key: string): V | undefined {
    this.#expire()
    return this.#entries.get(key)?.value
  }

  set(key: string, value: V): void {
    this.#expire()
    this.#entries.delete(key)
    this.#entries.set(key, { value, expiresAt: Date.now() + this.#ttl })
  }

  #expire(): void {
    const now = Date.now()
    for (const [key, { expiresAt }] of this.#entries) {
      if (expiresAt > now) return
      this.#entries.delete(key)
    }
  }
}
