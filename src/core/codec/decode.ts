import { isUtf8 } from 'node:buffer'
import { MAX_ENCODING_STEPS } from '../../shared/limits.ts'
import type { DecodeError } from '../../shared/records.ts'
import { BLOCK_BYTES, type CipherKey } from './cipher-key.ts'
import { findSeams, withoutSeams } from './fragments.ts'
import { GCM_STEP, openEnvelope } from './gcm.ts'
import { actionOf, type Item } from './item.ts'
import type { Keyring } from './keyring.ts'
import { payloadOf, type Payload } from './payload.ts'
import { damaged, undoDelta, undoStep } from './steps.ts'

export interface UndoneStep {
  step: string
  result: Payload
  key?: string
}

interface Readable {
  payload: Payload
  error?: undefined
  unverified?: true | undefined
  /** Set when all that speaks for the key is padding this short. Neighbours may settle it; see `neighbours.ts`. */
  weakPadding?: number | undefined
  /** How many separately encrypted fragments it was split into. */
  fragments?: number | undefined
  /** The fields that came out of an AES-GCM envelope. */
  secretFields?: string[]
}

export type Decoded = {
  /** The steps that were undone, in the order they were undone. */
  undone: UndoneStep[]
  key?: string | undefined
} & (Readable | { error: DecodeError; payload?: undefined })

type Subject = Omit<Item, 'kind'>

interface Chain {
  steps: string[]
  item: Subject
  keyring: Keyring
}

/** Our step for bare ciphertext, which states neither the key's length nor what is inside. */
export const UNSTATED_CIPHER = 'cipher'

const CIPHER_STEP = /^cipher(?:\+aes-(128|256)-cbc)?$/i
/** A wrong key gives this much valid padding once in four billion tries. */
export const CONVINCING_PADDING = 4

export const stepsOf = (encoding: unknown): string[] =>
  typeof encoding === 'string' ? encoding.split('/').filter(Boolean) : []

/** Undoes a message's encoding, right to left. It never throws: a failure is part of the result. */
export function decode(item: Subject, keyring: Keyring): Decoded {
  const payload = payloadOf(item.wire.data)
  if (payload.type === 'none') return { undone: [], payload }
  const steps = stepsOf(item.wire.encoding)
  if (steps.length > MAX_ENCODING_STEPS)
    return { undone: [], error: damaged(`its encoding has more than ${MAX_ENCODING_STEPS} steps`) }
  if (steps[0] !== GCM_STEP || steps.length > 1)
    return undoFrom(steps.length - 1, payload, [], { steps, item, keyring })
  const opened = openEnvelope(payload, keyring)
  return 'code' in opened
    ? { undone: [], error: opened }
    : { ...opened, undone: [{ step: GCM_STEP, result: opened.payload, key: opened.key }] }
}

function undoFrom(last: number, input: Payload, undone: UndoneStep[], chain: Chain): Decoded {
  let payload = input
  for (let index = last; index >= 0; index--) {
    const step = chain.steps[index] ?? ''
    const cipher = CIPHER_STEP.exec(step)
    if (cipher) return undoCipher(index, Number(cipher[1]) || undefined, payload, undone, chain)
    const result = step === 'vcdiff' ? undoDelta(chain.item.expanded) : undoStep(step, payload)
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

/** Takes the junk out from between joined fragments where that is certain, and doubts the whole where it may be there. */
function mended(
  plaintext: Buffer,
  isText: boolean,
  item: Subject,
): { bytes: Buffer; fragments?: number; doubt?: boolean } {
  const seams = findSeams(plaintext)
  if (seams.length === 0) return { bytes: plaintext }
  const split = withoutSeams(plaintext, seams)
  const changed = actionOf({ kind: 'message', ...item }) !== 'message.create'
  const strong = seams.filter(({ padding }) => padding >= CONVINCING_PADDING).length
  const certain = isText ? !isUtf8(plaintext) && isUtf8(split) : changed && strong === seams.length
  return certain
    ? { bytes: split, fragments: seams.length + 1 }
    : { bytes: plaintext, doubt: changed || (!isText && strong > 0) }
}

/** The steps that bare ciphertext turns out to have had before its cipher. */
function guessSteps(bytes: Buffer): string[] {
  // oxlint-disable-next-line no-control-regex
  if (!isUtf8(bytes) || /[\u0000-\u0008\u000e-\u001a]/.test(bytes.toString())) return []
  return /^\s*[[{]/.test(bytes.toString('utf8', 0, 64)) && !('code' in undoStep('json', { type: 'binary', bytes }))
    ? ['json', 'utf-8']
    : ['utf-8']
}

/** Undefined when the key certainly does not fit. */
function tryKey(
  key: CipherKey,
  ciphertext: Uint8Array,
  index: number,
  undone: UndoneStep[],
  chain: Chain,
): Decoded | undefined {
  const decrypted = key.decrypt(ciphertext)
  if (!decrypted) return undefined
  const step = chain.steps[index] ?? ''
  const bare = step === UNSTATED_CIPHER && index === 0
  const { bytes, fragments, doubt } = mended(decrypted.plaintext, index > 0 || bare, chain.item)
  const steps = bare ? guessSteps(bytes) : chain.steps.slice(0, index)
  const result: Payload = { type: 'binary', bytes }
  const rest = undoFrom(steps.length - 1, result, [...undone, { step, result, key: key.name }], { ...chain, steps })
  rest.key = key.name

  const confirmed = decrypted.padding >= CONVINCING_PADDING || rest.undone.length > undone.length + 1
  if (rest.error) return confirmed || rest.error.code !== 'damaged' ? rest : undefined
  if (fragments) rest.fragments = fragments
  if (!confirmed || doubt) rest.unverified = true
  if (!confirmed && !doubt) rest.weakPadding = decrypted.padding
  return rest
}

/**
 * CBC has no integrity check, and one wrong key in 256 leaves valid padding. So a key counts as right only when
 * the padding is long or the bytes turn out to be text; bytes that nothing confirms are marked unverified.
 */
function undoCipher(
  index: number,
  bits: number | undefined,
  payload: Payload,
  undone: UndoneStep[],
  chain: Chain,
): Decoded {
  const ciphertext = checkCiphertext(payload)
  if ('code' in ciphertext) return { undone, error: ciphertext }
  const { keyring, item } = chain
  let doubtful: Decoded | undefined
  for (const key of keyring.candidates(item.channel, bits)) {
    const result = tryKey(key, ciphertext, index, undone, chain)
    if (!result) continue
    if (!result.error && !result.unverified) {
      keyring.prefer(item.channel, bits, key)
      return result
    }
    if (!doubtful || doubtful.error || (!result.error && (result.weakPadding ?? 0) > (doubtful.weakPadding ?? 0)))
      doubtful = result
  }
  return doubtful ?? { undone, error: keyring.explainFailure(item.channel, bits) }
}
