import { MAX_ENCODING_STEPS } from '../../shared/limits.ts'
import type { DecodeError } from '../../shared/records.ts'
import { BLOCK_BYTES } from './cipher-key.ts'
import type { Expansion, Item } from './item.ts'
import type { Keyring } from './keyring.ts'
import { payloadOf, type Payload } from './payload.ts'
import { damaged, undoDelta, undoStep } from './steps.ts'

export interface UndoneStep {
  step: string
  result: Payload
  key?: string
}

export type Decoded = {
  /** The steps that were undone, in the order they were undone. */
  undone: UndoneStep[]
  key?: string
} & ({ payload: Payload; unverified?: true; error?: undefined } | { error: DecodeError; payload?: undefined })

interface Chain {
  steps: string[]
  channel: string | undefined
  keyring: Keyring
  expanded: Expansion | undefined
}

const CIPHER_STEP = /^cipher\+aes-(128|256)-cbc$/i
/** A wrong key gives this much valid padding once in four billion tries. */
const CONVINCING_PADDING = 4

export const stepsOf = (encoding: unknown): string[] =>
  typeof encoding === 'string' ? encoding.split('/').filter(Boolean) : []

/** Undoes a message's encoding, right to left. It never throws: a failure is part of the result. */
export function decode({ wire: message, channel, expanded }: Omit<Item, 'kind'>, keyring: Keyring): Decoded {
  const payload = payloadOf(message.data)
  if (payload.type === 'none') return { undone: [], payload }
  const steps = stepsOf(message.encoding)
  if (steps.length > MAX_ENCODING_STEPS) {
    return { undone: [], error: damaged(`its encoding has more than ${MAX_ENCODING_STEPS} steps`) }
  }
  return undoFrom(steps.length - 1, payload, [], { steps, channel, keyring, expanded })
}

function undoFrom(last: number, input: Payload, undone: UndoneStep[], chain: Chain): Decoded {
  let payload = input
  for (let index = last; index >= 0; index--) {
    const step = chain.steps[index] ?? ''
    const bits = CIPHER_STEP.exec(step)?.[1]
    if (bits) return undoCipher(index, Number(bits), payload, undone, chain)
    const result = step === 'vcdiff' ? undoDelta(chain.expanded) : undoStep(step, payload)
    if ('code' in result) return { undone, error: result }
    payload = result
    undone.push({ step, result })
  }
  return { undone, payload }
}

function checkCiphertext(payload: Payload): Uint8Array | DecodeError {
  if (payload.type !== 'binary') return damaged('its ciphertext is text, and the encoding has no base64 step')
  const { length } = payload.bytes
  if (length >= 2 * BLOCK_BYTES && length % BLOCK_BYTES === 0) return payload.bytes
  return damaged(`its ciphertext has ${length} bytes, which is not an IV and whole 16-byte blocks; it may be cut short`)
}

/**
 * CBC has no integrity check, and one wrong key in 256 leaves valid padding. So a key counts as right only when
 * the padding is long or the bytes turn out to be text; bytes that nothing confirms are marked unverified.
 */
function undoCipher(index: number, bits: number, payload: Payload, undone: UndoneStep[], chain: Chain): Decoded {
  const ciphertext = checkCiphertext(payload)
  if ('code' in ciphertext) return { undone, error: ciphertext }

  let doubtful: Decoded | undefined
  let doubtfulPadding = 0
  for (const key of chain.keyring.candidates(chain.channel, bits)) {
    const decrypted = key.decrypt(ciphertext)
    if (!decrypted) continue
    const result: Payload = { type: 'binary', bytes: decrypted.plaintext }
    const rest = undoFrom(
      index - 1,
      result,
      [...undone, { step: chain.steps[index] ?? '', result, key: key.name }],
      chain,
    )
    rest.key = key.name
    if (decrypted.padding >= CONVINCING_PADDING || rest.undone.length > undone.length + 1) return rest
    if (rest.error?.code === 'damaged' || decrypted.padding <= doubtfulPadding) continue
    doubtful = rest.error ? rest : { ...rest, unverified: true }
    doubtfulPadding = decrypted.padding
  }
  return doubtful ?? { undone, error: chain.keyring.explainFailure(chain.channel, bits) }
}
