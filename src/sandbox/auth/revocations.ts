import { Refusal } from '../errors.ts'
import { ExpiringMap } from '../expiring-map.ts'
import type { Token } from './token.ts'

const TARGET = /^(?:clientId|revocationKey|channel):.{1,2048}$/s
const MAX_TARGETS = 10_000

export interface Revocation {
  issuedBefore: number
  appliesAt: number
}

/** One key's revocations (RSA17), each kept until every token that it covers has expired. */
export class Revocations {
  readonly #byTarget: ExpiringMap<Revocation[]>

  constructor(maxTokenTtl: number) {
    this.#byTarget = new ExpiringMap(maxTokenTtl)
  }

  add(target: string, revocation: Revocation): void {
    if (!TARGET.test(target)) {
      throw new Refusal('invalidParameter', 'A target is clientId:, revocationKey: or channel:, then a value')
    }
    if (this.#byTarget.size >= MAX_TARGETS) throw new Refusal('overloaded', 'Too many revocations; try again later')
    const now = Date.now()
    const all = [...(this.#byTarget.get(target) ?? []), revocation]
    // Of those in force, the one that reaches furthest covers the rest.
    const inForce = all.filter(({ appliesAt }) => appliesAt <= now).sort((a, b) => b.issuedBefore - a.issuedBefore)
    this.#byTarget.set(target, [...inForce.slice(0, 1), ...all.filter(({ appliesAt }) => appliesAt > now)])
  }

  /** When `token` stops being accepted, which is never unless it has been revoked. */
  appliesAt({ clientId, revocationKey, capability, issued }: Token): number {
    const targets = Object.keys(capability).map((resource) => `channel:${resource}`)
    if (clientId !== undefined) targets.push(`clientId:${clientId}`)
    if (revocationKey !== undefined) targets.push(`revocationKey:${revocationKey}`)
    return targets
      .flatMap((target) => this.#byTarget.get(target) ?? [])
      .filter(({ issuedBefore }) => issued < issuedBefore)
      .reduce((earliest, { appliesAt }) => Math.min(earliest, appliesAt), Infinity)
  }
}
