import { Queue } from '../queue.ts'

interface Lease {
  bytes: number
  expiresAt: number
  release: () => void
}

/** One budget of age and size for many channels, so that a busy one may use what the quiet ones leave. */
export class Retention {
  readonly #ttl: number
  readonly #maxBytes: number
  readonly #leases = new Queue<Lease>()
  #bytes = 0

  constructor(ttl: number, maxBytes: number) {
    this.#ttl = ttl
    this.#maxBytes = maxBytes
  }

  /** Accounts for `bytes` until they expire or are crowded out, then calls `release`. The oldest always go first. */
  hold(bytes: number, release: () => void): void {
    this.#leases.push({ bytes, expiresAt: Date.now() + this.#ttl, release })
    this.#bytes += bytes
    this.trim()
  }

  trim(): void {
    const now = Date.now()
    for (let oldest = this.#leases.at(0); oldest; oldest = this.#leases.at(0)) {
      if (oldest.expiresAt > now && this.#bytes <= this.#maxBytes) return
      this.#leases.drop(1)
      this.#bytes -= oldest.bytes
      oldest.release()
    }
  }
}
