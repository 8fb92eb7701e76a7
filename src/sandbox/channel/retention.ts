import { Queue } from '../queue.ts'

interface Lease {
  /** Its place among all leases. */
  order: number
  bytes: number
  expiresAt: number
  release: () => void
}

/** One budget of size for many channels, so that a busy one may use what the quiet ones leave. */
export class Retention {
  readonly #maxBytes: number
  /** Leases of one length expire in the order in which they began. */
  readonly #leasesByTtl = new Map<number, Queue<Lease>>()
  #bytes = 0
  #count = 0

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes
  }

  /** Accounts for `bytes` until `ttl` is up or they are crowded out, then calls `release`. The oldest go first. */
  hold(bytes: number, ttl: number, release: () => void): void {
    const leases = this.#leasesByTtl.get(ttl) ?? new Queue()
    this.#leasesByTtl.set(ttl, leases)
    leases.push({ order: this.#count++, bytes, expiresAt: Date.now() + ttl, release })
    this.#bytes += bytes
    this.trim()
  }

  trim(): void {
    const now = Date.now()
    for (const leases of this.#leasesByTtl.values()) {
      while ((leases.at(0)?.expiresAt ?? Infinity) <= now) this.#releaseFirst(leases)
    }
    while (this.#bytes > this.#maxBytes) this.#releaseFirst([...this.#leasesByTtl.values()].reduce(older))
  }

  #releaseFirst(leases: Queue<Lease>): void {
    const lease = leases.at(0)
    leases.drop(1)
    this.#bytes -= lease?.bytes ?? 0
    lease?.release()
  }
}

const older = (a: Queue<Lease>, b: Queue<Lease>) =>
  (a.at(0)?.order ?? Infinity) < (b.at(0)?.order ?? Infinity) ? a : b
