import { createHash, createHmac, timingSafeEqual } from 'node:crypto'
import { intersectCapabilities, type Capability } from '../../core/auth/capability.ts'
import { Refusal } from '../errors.ts'
import { ExpiringMap } from '../expiring-map.ts'
import { randomId } from '../ids.ts'
import { HOUR } from '../limits.ts'
import { Revocations } from './revocations.ts'

export const MAX_TOKEN_TTL = 24 * HOUR
/** How far a client's clock may be from the sandbox's. */
export const CLOCK_TOLERANCE = 120_000
const MAX_NONCES = 100_000

export interface KeySpec {
  /** What its owner calls it. */
  label?: string
  capability: Capability
  revocableTokens?: boolean | undefined
  /** By default a day, or an hour for revocable tokens, as on Ably. */
  maxTokenTtl?: number
}

const digest = (text: string) => createHash('sha256').update(text).digest()

/** Compares secrets in a time that says nothing of where they differ. */
export const isSameSecret = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b))

export class ApiKey {
  readonly id = randomId(6)
  readonly secret = randomId(43)
  readonly name: string
  readonly label: string
  readonly created = Date.now()
  revoked = false
  readonly capability: Capability
  readonly maxTokenTtl: number
  /** Undefined unless the key's tokens can be revoked. */
  readonly revocations: Revocations | undefined
  // A request's timestamp is good for the tolerance on either side of it.
  readonly #nonces = new ExpiringMap<true>(2 * CLOCK_TOLERANCE)

  constructor(appId: string, { label = 'Key', capability, revocableTokens, maxTokenTtl }: KeySpec) {
    this.label = label
    this.name = `${appId}.${this.id}`
    this.capability = capability
    this.maxTokenTtl = maxTokenTtl ?? (revocableTokens ? HOUR : MAX_TOKEN_TTL)
    this.revocations = revocableTokens ? new Revocations(this.maxTokenTtl) : undefined
  }

  /** `appId.keyId:secret` */
  get text(): string {
    return `${this.name}:${this.secret}`
  }

  sign(text: string | Buffer): string {
    return createHmac('sha256', this.secret).update(text).digest('base64')
  }

  /** The part of `wanted` that this key can pass on to a token. */
  grant(wanted: Capability | undefined): Capability {
    const granted = wanted ? intersectCapabilities(wanted, this.capability) : this.capability
    if (!granted) throw new Refusal('capabilityDenied', "The token's capability has nothing in common with its key's")
    return granted
  }

  spendNonce(nonce: string, timestamp: number): void {
    const id = digest(`${timestamp}:${nonce}`).toString('base64')
    if (this.#nonces.get(id)) throw new Refusal('nonceReplayed', 'The token request has been used before')
    if (this.#nonces.size >= MAX_NONCES) throw new Refusal('overloaded', 'Too many token requests; try again later')
    this.#nonces.set(id, true)
  }
}
