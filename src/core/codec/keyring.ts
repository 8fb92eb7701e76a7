import { parseChannelName } from '../../shared/channel-name.ts'
import { matchesPattern } from '../../shared/channel-pattern.ts'
import type { ErrorData } from '../../shared/errors.ts'
import type { DecodeError } from '../../shared/records.ts'
import type { CipherKey } from './cipher-key.ts'

/** A stored key whose secret cannot be had now, as in a locked vault. */
export interface UnreadableKey {
  name: string
  channels: readonly string[]
  cause: ErrorData
}

const REMEMBERED_CHANNELS = 10_000

function isFor(key: { channels: readonly string[] }, channel: string | undefined): boolean {
  if (channel === undefined || key.channels.length === 0) return true
  const { base } = parseChannelName(channel)
  return key.channels.some((pattern) => matchesPattern(pattern, base))
}

function nameKeys(keys: readonly { name: string }[]): string {
  const names = keys.slice(0, 3).map((key) => `\`${key.name}\``)
  const more = keys.length > names.length ? ` and ${keys.length - names.length} more` : ''
  return `${keys.length === 1 ? 'key' : 'keys'} ${names.join(', ')}${more}`
}

/** The cipher keys at hand: which to try on a message, and what to say when none fits. */
export class Keyring {
  readonly keys: readonly CipherKey[]
  readonly unreadable: readonly UnreadableKey[]
  readonly #candidates = new Map<string, CipherKey[]>()

  constructor(keys: readonly CipherKey[] = [], unreadable: readonly UnreadableKey[] = []) {
    this.keys = keys
    this.unreadable = unreadable
  }

  with(more: readonly CipherKey[]): Keyring {
    return new Keyring([...this.keys, ...more], this.unreadable)
  }

  /** The keys to try, the one that last fitted first. Without `bits`, of either length. */
  candidates(channel: string | undefined, bits: number | undefined): readonly CipherKey[] {
    const name = `${bits} ${channel}`
    let keys = this.#candidates.get(name)
    if (!keys) {
      if (this.#candidates.size >= REMEMBERED_CHANNELS) this.#candidates.clear()
      keys = this.keys.filter((key) => key.bits === (bits ?? key.bits) && isFor(key, channel))
      this.#candidates.set(name, keys)
    }
    return keys
  }

  /** Keys change seldom, so after a rotation each message costs one try again, however many keys there are. */
  prefer(channel: string | undefined, bits: number | undefined, key: CipherKey): void {
    if (this.keys.length === 1) return
    const keys = this.candidates(channel, bits)
    if (keys[0] !== key) this.#candidates.set(`${bits} ${channel}`, [key, ...keys.filter((other) => other !== key)])
  }

  explainFailure(channel: string | undefined, bits: number | undefined): DecodeError {
    const cipher = bits ? `AES-${bits}` : 'encrypted'
    const unreadable = this.unreadable.find((key) => isFor(key, channel))
    if (unreadable) {
      const message = `Unable to decrypt; ${nameKeys([unreadable])} is stored but cannot be read. ${unreadable.cause.message}`
      return { code: 'no-key', message }
    }
    const tried = this.candidates(channel, bits)
    if (tried.length > 0) {
      const verdict = `${nameKeys(tried)} ${tried.length === 1 ? 'does' : 'do'} not fit this ${cipher} message`
      return { code: 'wrong-key', message: `Unable to decrypt; ${verdict}. Add the key that the publisher used.` }
    }
    const otherLength = this.keys.filter((key) => isFor(key, channel))
    if (otherLength[0]) {
      const length = `${nameKeys(otherLength)} ${otherLength.length === 1 ? 'has' : 'have'} ${otherLength[0].bits} bits`
      return { code: 'key-length', message: `Unable to decrypt; the message is ${cipher} and ${length}.` }
    }
    const elsewhere = this.keys.filter((key) => key.bits === bits)
    const hint =
      elsewhere.length > 0
        ? `Add its key, or widen the channel patterns of ${nameKeys(elsewhere)}.`
        : 'Add the key that the publisher used.'
    const subject = channel === undefined ? 'it' : 'this channel'
    return {
      code: 'no-key',
      message: `Unable to decrypt; the message is ${cipher} and there is no key for ${subject}. ${hint}`,
    }
  }
}
